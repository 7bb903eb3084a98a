using System.ComponentModel;
using System.Diagnostics;

namespace SparseSimplex.Plugins.Python;

/// <summary>A function that a suite names. It is stored, so never rename a field.</summary>
/// <param name="File">The full path of its file.</param>
/// <param name="Function">Its name there.</param>
internal sealed record PythonUse(string File, string Function)
{
    /// <summary>No plugin's id has a colon.</summary>
    [System.Text.Json.Serialization.JsonIgnore]
    public string Id => $"python:{Function}";
}

/// <summary>A function in a file, with an interpreter of its own that starts anew after a crash or a hang.</summary>
internal sealed class RivalProcess(PythonUse use, IEnumerable<string> parameterNames)
    : Rival(use.Id, parameterNames),
        IDisposable
{
    /// <summary>How long the interpreter may take to run the file.</summary>
    private static readonly TimeSpan LongestImport = TimeSpan.FromSeconds(60);

    private readonly Lock calling = new();
    private Process? process;
    private volatile string? lastWords;

    public EstimatorInfo Info => field ??= new EstimatorInfo(this, null, use.File);

    private static string Interpreter =>
        Environment.GetEnvironmentVariable("SIMPLEX_PYTHON") is { Length: > 0 } chosen ? chosen
        : OperatingSystem.IsWindows() ? "python"
        : "python3";

    /// <summary>Loads the function, unless it is ready. That is no part of any fit.</summary>
    /// <exception cref="InvalidInputException">Python, the file or the function cannot be used.</exception>
    public void Prepare()
    {
        if (process is { HasExited: false })
        {
            return;
        }

        Dispose();
        process = Launch();
        string? fault;
        try
        {
            using var patience = new CancellationTokenSource(LongestImport);
            fault = Await(_ => { }, patience.Token).Text("error");
        }
        catch (Exception failure) when (failure is RivalException or AbandonedException)
        {
            fault = failure is RivalException ? failure.Message : "it takes over a minute to load";
        }

        if (fault is not null)
        {
            Dispose();
            throw new InvalidInputException(
                $"{Interpreter} cannot load {use.Function} from {use.File}: {fault.TrimEnd('.')}. For another interpreter, set SIMPLEX_PYTHON."
            );
        }
    }

    public void Dispose()
    {
        process?.Kill(entireProcessTree: true);
        process?.Dispose();
        process = null;
    }

    protected override Packet Exchange(Action<Stream> send, CancellationToken cancellation)
    {
        lock (calling)
        {
            Prepare();
            return Await(send, cancellation);
        }
    }

    private Process Launch()
    {
        using var script = new StreamReader(typeof(Rival).Assembly.GetManifestResourceStream("rival.py")!);
        var start = new ProcessStartInfo(Interpreter, ["-B", "-c", script.ReadToEnd(), use.File, use.Function])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        try
        {
            var started = Process.Start(start)!;
            started.ErrorDataReceived += (_, line) => lastWords = line.Data is { Length: > 0 } text ? text : lastWords;
            started.BeginErrorReadLine();
            return started;
        }
        catch (Win32Exception failure)
        {
            throw new InvalidInputException(
                $"{Interpreter} cannot be started. Install Python 3 with NumPy, or name it in SIMPLEX_PYTHON.",
                failure
            );
        }
    }

    private Packet Await(Action<Stream> send, CancellationToken cancellation)
    {
        var own = process!;
        lastWords = null;
        try
        {
            using var ending = cancellation.Register(() => own.Kill(entireProcessTree: true));
            send(own.StandardInput.BaseStream);
            if (Packet.Read(own.StandardOutput.BaseStream) is { } reply)
            {
                return reply;
            }
        }
        catch (IOException)
        {
            // It has ended, which is reported below.
        }

        // This also waits for the last words.
        using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(1));
        Task.WaitAny([own.WaitForExitAsync(patience.Token)], CancellationToken.None);
        string status = own.HasExited ? $", with status {own.ExitCode}" : "";
        Dispose();
        if (cancellation.IsCancellationRequested)
        {
            throw new AbandonedException();
        }

        throw new RivalException(
            $"it ended its process{status}{(lastWords is null ? "" : $". Its last message: {lastWords}")}"
        )
        {
            IsCrash = true,
        };
    }
}
