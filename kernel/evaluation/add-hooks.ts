import modules, { type InitializeHook, type LoadHook, type ResolveHook } from 'node:module';

interface Hooks<Data> {
  initialize?: InitializeHook<Data>;
  resolve: ResolveHook;
  load?: LoadHook;
}

/** Installs the hooks that the module at a URL exports. Node 26 deprecates the way that Node 20 has. */
export function addHooks<Data>(url: URL, { initialize, ...hooks }: Hooks<Data>, data?: Data): void {
  if (parseInt(process.versions.node) < 26) return modules.register(url, { data });
  void initialize?.(data!);
  (modules as unknown as { registerHooks(hooks: object): void }).registerHooks(hooks);
}
