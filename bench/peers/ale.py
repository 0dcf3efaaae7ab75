"""A ball's fall to one diameter above the floor, by axisymmetric ALE Navier-Stokes in NGSolve.

Taylor-Hood quadrilaterals of any degree, backward differences of any order, the ball's velocity solved with the flow,
static condensation, a matrix-free residual, and one factorisation over many steps with Anderson mixing.
"""

import numpy as np
from ngsolve import (
    H1, QUAD, BilinearForm, CF, Grad, GridFunction, InnerProduct, IntegrationRule, Parameter, Trace, VectorH1, dx, x,
)  # fmt: skip

from harness import array, factors, main, mass_and_weight
from stepping import Anderson, History
from tank_mesh import TankMesh


class Fall:
    # The boundaries on which the radial and the axial velocity are given.
    fixed = ("ball|axis|floor|wall", "ball|floor|wall|lid")

    def __init__(self, case, settings, compile_form):
        self.case, self.settings = case, settings
        self.mass, self.weight = mass_and_weight(case)
        degree = settings["degree"]

        self.tank = TankMesh(case, settings, degree)
        mesh = self.tank.mesh
        velocities = VectorH1(mesh, order=degree, dirichletx=self.fixed[0], dirichlety=self.fixed[1])
        self.space = velocities * H1(mesh, order=degree - 1)
        self.flow, self.past, on_ball = GridFunction(self.space), GridFunction(velocities), GridFunction(self.space)
        self.mesh_velocity = GridFunction(H1(mesh, order=1))
        self.coefficient = Parameter(1)
        self.velocities = velocities.ndof
        self.weights = (np.arange(self.space.ndof) < self.velocities) / np.sqrt(self.velocities / 2) / settings["speed"]
        self.free = self.space.FreeDofs(coupling=True)
        self.free.Clear(self.velocities + mesh.nv - 1)

        # The basis is hierarchical, so a constant on the ball has vertex coefficients alone.
        vertices = {vertex.nr for edge in mesh.Boundaries("ball").Elements() for vertex in edge.vertices}
        self.ball_dofs = velocities.Range(1).start + np.array(sorted(vertices))
        self.on_ball = on_ball.vec
        self.vertex_dofs = np.concatenate([velocities.Range(k).start + np.arange(mesh.nv) for k in (0, 1)])
        self.weights[self.ball_dofs[0]] = 15 / settings["speed"]
        array(self.on_ball)[self.ball_dofs] = 1
        self.residual, self.update, self.response, self.ball_row = (self.flow.vec.CreateVector() for _ in range(4))
        self.inverse = None
        self._define_forms(compile_form)

    def _define_forms(self, compile_form):
        density, viscosity = self.case["fluid"]["density"], self.case["fluid"]["viscosity"]
        (u, p), (v, q) = self.space.TnT()
        degree = self.settings["degree"]
        measure = dx(intrules={QUAD: IntegrationRule(QUAD, 2 * degree + 1)})
        known = self.flow.components[0]
        drift = CF((0, self.mesh_velocity))

        def momentum(acceleration):
            stress = x * (viscosity * InnerProduct(Grad(u), Grad(v)) - p * Trace(Grad(v)))
            hoop = (viscosity / x * u[0] - p) * v[0]
            return density * x * acceleration * v + stress + hoop - (x * Trace(Grad(u)) + u[0]) * q

        self.equations = BilinearForm(self.space, nonassemble=True)
        self.equations += compile_form(momentum(self.coefficient * u + self.past + Grad(u) * (u - drift))) * measure
        self.jacobian = BilinearForm(self.space, condense=True)
        linearised = self.coefficient * u + Grad(u) * (known - drift) + Grad(known) * u
        self.jacobian += compile_form(momentum(linearised)) * measure

    def factorise(self):
        """Also finds the flow's response to a unit velocity of the ball, and the force of that response."""
        matrix = self.jacobian.Assemble().mat
        if self.inverse is None:
            self.inverse = factors(matrix, self.free, "metis")
        else:
            self.inverse.Update()
        self.response.data = self.on_ball - self.inverse * (matrix * self.on_ball)
        self.ball_row.data = matrix.T * self.on_ball
        self.stiffness = self.mass * self.coefficient.Get() + InnerProduct(self.ball_row, self.response)

    def newton_update(self, ball_residual):
        jacobian, residual, update = self.jacobian, self.residual, self.update
        residual.data += jacobian.harmonic_extension_trans * residual
        update.data = self.inverse * residual
        imbalance = ball_residual + array(residual)[self.ball_dofs].sum() - InnerProduct(self.ball_row, update)
        update.data += imbalance / self.stiffness * self.response
        update.data += jacobian.harmonic_extension * update
        update.data += jacobian.inner_solve * residual
        return array(update)

    def step(self, history, time, renew):
        """Returns the iterations and the predictor's error. A state is the flow's coefficients, then the centre's height."""
        settings, flow, ball = self.settings, array(self.flow.vec), self.ball_dofs[0]
        coefficient, past = history.derivative(time, settings["timeOrder"])
        predicted = history.extrapolate(time)
        self.coefficient.Set(coefficient)
        array(self.past.vec)[:] = past[: self.velocities]
        flow[:] = predicted[:-1]
        anchor = self.tank.vertex_lift(predicted[-1])
        slope = (self.tank.vertex_lift(predicted[-1] + 1e-7) - anchor) / 1e-7

        mixer = Anderson(self.weights)
        for iteration in range(1, 30):
            self.tank.lift[:] = anchor + ((flow[ball] - past[-1]) / coefficient - predicted[-1]) * slope
            array(self.mesh_velocity.vec)[:] = flow[ball] * slope
            self.equations.Apply(self.flow.vec, self.residual)
            if renew and iteration == 1:
                self.factorise()
            update = self.newton_update(self.mass * (coefficient * flow[ball] + past[ball]) + self.weight)
            if mixer.advance(flow, update) < settings["newtonTolerance"]:
                self.acceleration = coefficient * flow[ball] + past[ball]
                history.push(time, np.append(flow, (flow[ball] - past[-1]) / coefficient))
                miss = (flow - predicted[:-1]) / settings["speed"]
                return iteration, np.hypot(np.sqrt(2 * np.mean(miss[self.vertex_dofs] ** 2)), 15 * miss[ball])
        raise RuntimeError(f"Newton's method does not converge at t = {time}")

    def run(self):
        settings, radius = self.settings, self.case["ball"]["radius"]
        history = History(settings["timeOrder"] + 1, np.append(array(self.flow.vec), self.tank.start))
        rows = [(0, self.tank.start - radius, 0, 0)]
        order, tolerance = settings["timeOrder"], settings["stepTolerance"]
        step, renew, spent, steps_since = settings["startTime"] * tolerance ** (2 / 3), True, 0, 0
        while rows[-1][1] > 1.8 * radius and (len(rows) < 3 or rows[-3][1] > 2 * radius):
            time = rows[-1][0] + step
            iterations, error = self.step(history, time, renew)
            gap, velocity = history.states[0][-1] - radius, history.states[0][self.ball_dofs[0]]
            rows.append((time, gap, velocity, 2 * np.pi * (self.mass * self.acceleration + self.weight)))
            # The mean cost of a step is least if the factors are renewed once a step costs more than that mean.
            spent, steps_since = (
                (settings["renewalCost"] + iterations, 1) if renew else (spent + iterations, steps_since + 1)
            )
            renew = iterations > spent / steps_since + 0.5
            # Plummet's own control of the steps.
            step *= np.clip((tolerance / error) ** (0.5 / (order + 1)), 0.6, (2, 2, 1.5, 1.25, 1.12)[order - 1])
            clearance = min(gap, self.tank.height - gap - 2 * radius)
            distance = clearance / (1 + clearance / (clearance + radius / 2))
            step = min(step, settings["travel"] * min(distance / abs(velocity), np.sqrt(distance / abs(self.acceleration))))
        return {"dof": self.space.ndof, "rows": rows}


if __name__ == "__main__":
    main(Fall)
