using System.Diagnostics;
using System.Globalization;
using System.Text.Json;
using SparseSimplex.Files.Output;
using SparseSimplex.Fitting;
using SparseSimplex.Jobs.Results;
using SparseSimplex.Messages;
using SparseSimplex.Plugins.Python;

namespace SparseSimplex.Serving;

/// <summary>Keeps hosts and results alive between the calls of one Python process, which come one at a time.</summary>
internal sealed class Server(CallerLine line, SharedArrays arrays, Action<ServedCall> interpret) : IDisposable
{
    /// <summary>How long a cancelled call may take to remove its temporary files, once the caller is gone.</summary>
    private static readonly TimeSpan LastChance = TimeSpan.FromSeconds(1);

    private readonly Dictionary<string, SimplexHost> hosts = [];
    private readonly Dictionary<long, Answer> answers = [];
    private readonly Lock busy = new();
    private volatile CancellationTokenSource? current;
    private long currentId;
    private long cancelledId = -1;

    public CallerLine Line => line;

    public SharedArrays Arrays => arrays;

    public void Serve()
    {
        new Thread(Watch) { IsBackground = true }.Start();
        while (Packet.Read(line.Requests) is { } request)
        {
            lock (busy)
            {
                Respond(request);
            }
        }
    }

    public SimplexHost HostFor(HostOptions options)
    {
        string key =
            $"{options.Blas}\0{options.Threads}\0{string.Join('\0', options.PluginFolders.Select(Path.GetFullPath))}";
        if (!hosts.TryGetValue(key, out var host))
        {
            hosts[key] = host = new SimplexHost(options with { Vocabulary = Vocabulary.Python });
        }

        return host;
    }

    public void Dispose()
    {
        foreach (var host in hosts.Values)
        {
            host.Dispose();
        }
    }

    private static string KindOf(Exception failure) =>
        failure switch
        {
            DeclinedException => "declined",
            InvalidInputException => "input",
            PluginException => "plugin",
            OutOfMemoryException => "memory",
            IOException or UnauthorizedAccessException => "file",
            _ => "other",
        };

    /// <summary>Each line of standard input names a call to cancel. Its end means that the caller is gone.</summary>
    private void Watch()
    {
        while (Console.In.ReadLine() is { } text)
        {
            long id = long.Parse(text, CultureInfo.InvariantCulture);
            Interlocked.Exchange(ref cancelledId, id);
            if (Interlocked.Read(ref currentId) == id)
            {
                current?.Cancel();
            }
        }

        current?.CancelAsync();
        busy.TryEnter(LastChance);
        Process.GetCurrentProcess().Kill();
    }

    private void Respond(Packet request)
    {
        var fields = request.Fields;
        long id = fields.GetProperty("id").GetInt64();
        var stop = current = new CancellationTokenSource();
        Interlocked.Exchange(ref currentId, id);
        if (Interlocked.Read(ref cancelledId) == id)
        {
            stop.Cancel();
        }

        foreach (var released in fields.GetProperty("released").EnumerateArray())
        {
            answers.Remove(released.GetInt64());
        }

        ServedCall? call = null;
        List<ReadOnlyMemory<double>> numbers = [];
        void Reply(Action<Utf8JsonWriter> own) =>
            Packet.Write(
                line.Replies,
                json =>
                {
                    json.WriteObjects("messages", call?.Messages ?? [], message =>
                    {
                        json.WriteBoolean("warns", message.Kind == MessageKind.Warning);
                        json.WriteString("text", message.Text);
                    });
                    json.WriteBoolean("stuck", FitThread.IsAnyRunning);
                    own(json);
                },
                numbers
            );
        try
        {
            Directory.SetCurrentDirectory(request.Text("folder")!);
            if (request.Text("wanted") is { } wanted)
            {
                var kept = answers[fields.GetProperty("result").GetInt64()];
                kept = fields.TryGetProperty("part", out var part) ? kept.Part(part.GetInt32()) : kept;
                string? text = Render(kept, wanted, request.Text("path"));
                Reply(json => json.WriteString("text", text));
                return;
            }

            interpret(call = new ServedCall(this, fields, stop.Token));
            var answer = answers[id] = call.Answer
                ?? throw new InvalidInputException("These options ask for no result.");
            Reply(json => answer.Write(json, numbers));
        }
        catch (Exception failure)
        {
            numbers.Clear();
            Reply(json =>
            {
                json.WriteString("error", Keywords.Say(failure.Message));
                json.WriteString("kind", KindOf(failure));
                json.WriteString(
                    "trace",
                    KindOf(failure) == "other"
                        ? failure.ToString()
                        : PluginException.TraceOf(failure as PluginException)
                );
            });
        }
        finally
        {
            arrays.EndCall();
        }
    }

    private static string? Render(Answer answer, string wanted, string? path)
    {
        if (wanted == "file")
        {
            ResultFiles.Save(path!, answer.Set!);
            return null;
        }

        return wanted == "picture" ? answer.Picture() : Keywords.Say(answer.Result.ToString());
    }
}
