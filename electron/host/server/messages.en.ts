export const english = {
  wholeAddress: 'Open the whole address that xv6 Lab printed.',
  notFound: 'Not found.',
  portInUse: (port: number) => `Port ${port} is in use. Choose another with --port.`,
  portUnusable: (port: number) => `Port ${port} cannot be used. Choose another with --port.`,
};
