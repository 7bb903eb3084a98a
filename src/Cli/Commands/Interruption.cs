using System.Runtime.InteropServices;
using SparseSimplex.Cli.Screen;

namespace SparseSimplex.Cli.Commands;

/// <summary>Lets the first Ctrl-C end a search, and so keep its answer. The second ends the process, as ever.</summary>
internal sealed class Interruption : IDisposable
{
    private readonly CancellationTokenSource stop = new();
    private readonly PosixSignalRegistration registration;

    public Interruption(Terminal terminal) =>
        registration = PosixSignalRegistration.Create(PosixSignal.SIGINT, signal =>
        {
            signal.Cancel = !stop.IsCancellationRequested;
            if (signal.Cancel)
            {
                terminal.Message("Interrupted. Finishing with the best weights so far; Ctrl-C again gives them up.");
                stop.Cancel();
            }
        });

    public CancellationToken Token => stop.Token;

    public void Dispose()
    {
        registration.Dispose();
        stop.Dispose();
    }
}
