import type { Kernel } from '@jupyterlab/services';
import { methodLabels } from '../../src/analysis/labels.js';
import { SOLVE_TARGET, STOP_TARGET, type FormReply, type FormRequest } from '../../src/views/format.js';
import type { Services, Solving } from '../services.js';

type Connection = Kernel.IKernelConnection;

const NO_KERNEL = 'No Plummet kernel is running. Choose one in the Kernel menu, then press Run.';
const KERNEL_LOST = 'The kernel ended before the solve did. Press Run to solve again.';

export function kernelServices(findKernel: () => Connection | undefined): Services {
  return {
    methods: Object.keys(methodLabels) as Services['methods'],
    solve(request, reply) {
      const kernel = findKernel();
      if (kernel && kernel.status !== 'dead') return solveOn(kernel, request, reply);
      const timer = setTimeout(() => reply({ error: NO_KERNEL }));
      return { stop() {}, cancel: () => clearTimeout(timer) };
    },
    stop: (id) => void findKernel()?.createComm(STOP_TARGET).open({ id }),
  };
}

function solveOn(kernel: Connection, request: FormRequest, reply: (message: FormReply) => void): Solving {
  const comm = kernel.createComm(SOLVE_TARGET);
  const watch = (): void => {
    if (['restarting', 'autorestarting', 'dead'].includes(kernel.status)) reply({ error: KERNEL_LOST });
  };
  const lose = (): void => reply({ error: KERNEL_LOST });
  kernel.statusChanged.connect(watch);
  kernel.disposed.connect(lose);
  comm.onMsg = ({ content }) => reply(content.data as unknown as FormReply);
  // A kernel closes a comm whose target it does not know.
  comm.onClose = () => reply({ error: NO_KERNEL });
  comm.open(JSON.parse(JSON.stringify(request)));
  return {
    stop: () => void comm.send({ stop: true }),
    cancel() {
      kernel.statusChanged.disconnect(watch);
      kernel.disposed.disconnect(lose);
      comm.onMsg = comm.onClose = () => {};
      if (!comm.isDisposed && !kernel.isDisposed && kernel.status !== 'dead') comm.close();
    },
  };
}
