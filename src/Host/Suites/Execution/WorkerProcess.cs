using System.ComponentModel;
using System.Diagnostics;
using System.IO.Pipes;

namespace SparseSimplex.Suites.Execution;

/// <summary>A worker, seen from its parent: started when needed, watched, and ended when it stops answering.</summary>
internal sealed class WorkerProcess(Launcher launcher) : IDisposable
{
    /// <summary>What the runtime and a native library take, beyond a worker's own limit.</summary>
    private const long RuntimeMemory = 400L << 20;

    private const string Hung = "did not return";

    /// <summary>
    /// Time to start, to draw an instance twice and to judge a fit. The worker enforces the fit's own limit.
    /// </summary>
    private static readonly TimeSpan Overhead = TimeSpan.FromSeconds(120);

    // A child inherits every pipe that is open to it, so only one may be started at a time.
    private static readonly Lock Starting = new();

    private Process? process;
    private StreamWriter? requests;
    private StreamReader? replies;
    private string? lastWords;

    public FitRecord Run(FitRequest request, CancellationToken cancellation)
    {
        if (process is null or { HasExited: true })
        {
            Start(cancellation);
        }

        lastWords = null;
        string? reply = Exchange(
            JsonLine.Write(request),
            (3 * (TimeSpan.FromSeconds(request.TimeLimit) + request.Grace)) + Overhead,
            cancellation,
            out string? ending
        );
        var record = (reply is null ? null : JsonLine.Read<FitRecord>(reply))
            ?? request.Result(
                ending == Hung ? FitRecord.Timeout : FitRecord.Crashed,
                $"{request.Estimator} {ending ?? "damaged its process"}.{(lastWords is null ? "" : $" Its last message: {lastWords}")}"
            );
        if (
            record.Status is FitRecord.Timeout or FitRecord.Crashed
            || record.Message?.Contains(nameof(OutOfMemoryException), StringComparison.Ordinal) == true
        )
        {
            Dispose();
        }

        return record;
    }

    public void Dispose()
    {
        process?.Kill(entireProcessTree: true);
        process?.Dispose();
        requests?.BaseStream.Dispose();
        replies?.Dispose();
        process = null;
        requests = null;
        replies = null;
    }

    private void Start(CancellationToken cancellation)
    {
        Dispose();
        lock (Starting)
        {
            AnonymousPipeServerStream down = new(PipeDirection.Out, HandleInheritability.Inheritable);
            AnonymousPipeServerStream up = new(PipeDirection.In, HandleInheritability.Inheritable);
            var start = new ProcessStartInfo(
                launcher.Command[0],
                [
                    .. launcher.Command[1..],
                    "worker",
                    down.GetClientHandleAsString(),
                    up.GetClientHandleAsString(),
                    .. launcher.Options,
                ]
            )
            {
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
                Environment =
                {
                    ["OMP_NUM_THREADS"] = "1",
                    ["OPENBLAS_NUM_THREADS"] = "1",
                    ["DOTNET_GCHeapHardLimit"] = $"{launcher.Memory:x}",

                    // All code is optimised at its first call, so one warm-up is enough.
                    ["DOTNET_TieredCompilation"] = "0",
                },
            };
            process = Launch(start);
            down.DisposeLocalCopyOfClientHandle();
            up.DisposeLocalCopyOfClientHandle();
            requests = new StreamWriter(down) { AutoFlush = true };
            replies = new StreamReader(up);
        }

        process.StandardInput.Close();
        _ = process.StandardOutput.BaseStream.CopyToAsync(Stream.Null, CancellationToken.None);
        _ = ListenAsync(process.StandardError);
        string? backend = Exchange("", Overhead, cancellation, out string? ending);
        if (backend != launcher.Backend)
        {
            throw new IOException(
                backend is null
                    ? $"A worker {ending} before its first fit. {lastWords}"
                    : $"A worker has the backend {backend}, and this run is for {launcher.Backend}."
            );
        }
    }

    private static Process Launch(ProcessStartInfo start)
    {
        try
        {
            return Process.Start(start)!;
        }
        catch (Win32Exception failure)
        {
            throw new InvalidInputException(
                $"The worker {start.FileName} cannot be started: {failure.Message}",
                failure
            );
        }
    }

    // Keeps the start of the first line since the last request: a fatal error's message, ahead of its stack.
    private async Task ListenAsync(StreamReader errors)
    {
        var buffer = new char[4096];
        while (await errors.ReadAsync(buffer).ConfigureAwait(false) is > 0 and var length)
        {
            lastWords ??= new string(buffer, 0, Math.Min(length, 200)).Split('\n')[0].Trim();
        }
    }

    private string? Exchange(string line, TimeSpan patience, CancellationToken cancellation, out string? ending)
    {
        var watch = Stopwatch.StartNew();
        try
        {
            requests!.Write(line);
        }
        catch (IOException)
        {
            // It has just died, which the loop below reports.
        }

        var reply = replies!.ReadLineAsync(CancellationToken.None).AsTask();
        for (ending = null; ending is null; )
        {
            // The signs of death are read first: a reply that arrives between the two checks is then still a reply.
            Task.WaitAny([reply], 100, cancellation);
            bool hasDied = reply.IsCompleted || process!.HasExited;
            if (reply is { IsCompletedSuccessfully: true, Result: { } text })
            {
                return text;
            }

            // An interrupt may reach the worker first. Waiting for it here keeps that death out of the journal.
            cancellation.WaitHandle.WaitOne(hasDied ? 300 : 0);
            cancellation.ThrowIfCancellationRequested();
            ending = hasDied switch
            {
                true => process!.WaitForExit(1000)
                    ? $"ended its process, with status {process.ExitCode}"
                    : "ended its process",
                _ when watch.Elapsed > patience => Hung,
                _ when UsedMemory() > launcher.Memory + RuntimeMemory =>
                    $"used more than its {launcher.Memory >> 20} MB of memory",
                _ => null,
            };
        }

        return null;
    }

    // The runtime enforces the limit on its own heap. This catches native allocations.
    private long UsedMemory()
    {
        try
        {
            process!.Refresh();
            return process.WorkingSet64;
        }
        catch (InvalidOperationException)
        {
            return 0;
        }
    }
}
