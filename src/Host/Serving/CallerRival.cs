using SparseSimplex.Plugins.Python;

namespace SparseSimplex.Serving;

/// <summary>A function of the calling Python process. That runs it in a child, and passes the messages on.</summary>
/// <param name="id">What results call it.</param>
/// <param name="place">Its place among the call's functions.</param>
/// <param name="line">The line to the caller.</param>
internal sealed class CallerRival(string id, int place, CallerLine line) : Rival(id, [])
{
    protected override Packet Exchange(Action<Stream> send, CancellationToken cancellation)
    {
        lock (line.Turn)
        {
            Packet.Write(line.Replies, json => json.WriteNumber("function", place));
            send(line.Replies);
            using var abandoning = cancellation.Register(Abandon);
            var reply = Packet.Read(line.Requests);
            if (reply?.Text("ended") is { } ending && !cancellation.IsCancellationRequested)
            {
                throw new RivalException(ending) { IsCrash = true };
            }

            return reply is null || reply.Text("ended") is not null ? throw new AbandonedException() : reply;
        }
    }

    private void Abandon()
    {
        try
        {
            Packet.Write(line.Replies, json => json.WriteBoolean("abandon", true));
        }
        catch (IOException)
        {
            // The caller is gone, and its function with it.
        }
    }
}

/// <summary>The two pipes to the caller.</summary>
internal sealed record CallerLine(Stream Requests, Stream Replies)
{
    /// <summary>Held for each exchange, since folds are fitted on several threads.</summary>
    public Lock Turn { get; } = new();
}
