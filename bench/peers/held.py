"""The paper's two test cases, with a ball that is held or driven, on the discretisation of ale.py."""

import numpy as np
from ngsolve import CF, x

from ale import Fall
from harness import array, main
from stepping import History


class Held(Fall):
    def __init__(self, case, settings, compile_form):
        self.steady = case["kind"] == "stationary"
        start = case["centre"] + case.get("amplitude", 0) - case["ball"]["radius"]
        if self.steady:
            self.fixed = ("ball|axis|wall|lid", "ball|wall|lid")
        super().__init__(case | {"release": {"gap": start}}, settings, compile_form)
        if self.steady:
            self.free.Set(self.velocities + self.tank.mesh.nv - 1)

    def force(self, renew):
        """Solves for the flow with the ball's velocity as it is, and tests the residual with 1 on the ball."""
        for iteration in range(40):
            self.equations.Apply(self.flow.vec, self.residual)
            force = -2 * np.pi * array(self.residual)[self.ball_dofs].sum()
            if renew(iteration):
                self.factorise()
            # A ball of infinite inertia keeps its velocity.
            self.stiffness = np.inf
            update = self.newton_update(0)
            array(self.flow.vec)[:] -= update
            if np.linalg.norm(self.weights * update) < 1e-12:
                return force
        raise RuntimeError("Newton's method does not converge")

    def run(self):
        case, radius, flow = self.case, self.case["ball"]["radius"], array(self.flow.vec)
        if self.steady:
            self.coefficient.Set(0)
            inflow = CF((0, -case["inflowSpeed"] * (1 - (x / case["tank"]["radius"]) ** 2)))
            self.flow.components[0].Set(inflow, definedon=self.tank.mesh.Boundaries("lid"))
            return {"dof": self.space.ndof, "rows": [(0, case["centre"] - radius, 0, self.force(lambda _: True))]}

        history, frequency = History(4, flow.copy()), 2 * np.pi / case["period"]
        rows, step = [(0, self.tank.start - radius, 0, 0)], self.settings["timeStep"] / 100
        while rows[-1][0] < self.settings["endTime"]:
            time = rows[-1][0] + step
            centre = case["centre"] + case["amplitude"] * np.cos(frequency * time)
            velocity = -case["amplitude"] * frequency * np.sin(frequency * time)
            coefficient, past = history.derivative(time, 3)
            self.coefficient.Set(coefficient)
            array(self.past.vec)[:] = past[: self.velocities]
            flow[:] = history.extrapolate(time)
            flow[self.ball_dofs] = velocity
            self.tank.lift[:] = self.tank.vertex_lift(centre)
            array(self.mesh_velocity.vec)[:] = velocity * (self.tank.vertex_lift(centre + 1e-7) - self.tank.lift) / 1e-7
            stale = step < self.settings["timeStep"] or len(rows) % 8 == 0
            rows.append((time, centre - radius, velocity, self.force(lambda k: k == (0 if stale else 4))))
            history.push(time, flow.copy())
            step = min(1.4 * step, self.settings["timeStep"])
        return {"dof": self.space.ndof, "rows": rows}


if __name__ == "__main__":
    main(Held)
