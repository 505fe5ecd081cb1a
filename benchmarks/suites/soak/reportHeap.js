// Preloaded into the server: on SIGUSR2 it collects garbage and prints the bytes that remain.
process.on('SIGUSR2', () => {
  globalThis.gc();
  // Finalizers run between the two collections.
  setTimeout(() => {
    globalThis.gc();
    console.log(process.memoryUsage().heapUsed);
  }, 100);
});
