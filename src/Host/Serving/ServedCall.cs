using System.Collections.Concurrent;
using System.ComponentModel;
using System.Text.Json;
using SparseSimplex.Jobs.Results;
using SparseSimplex.Serving;

namespace SparseSimplex;

/// <summary>One call of the Python package. The tool parses its arguments, and hands the request back to it.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class ServedCall : IProgress<ProgressMessage>
{
    private readonly Server server;
    private readonly JsonElement fields;
    private readonly CancellationToken cancellation;

    internal ServedCall(Server server, JsonElement fields, CancellationToken cancellation)
    {
        this.server = server;
        this.fields = fields;
        this.cancellation = cancellation;
        Arguments = [.. fields.GetProperty("arguments").EnumerateArray().Select(word => word.GetString()!)];
    }

    /// <summary>A command line, in which some words stand for arrays and functions.</summary>
    public IReadOnlyList<string> Arguments { get; }

    internal ConcurrentQueue<ProgressMessage> Messages { get; } = [];

    internal Answer? Answer { get; private set; }

    /// <summary>The array that a word stands for, or else the file that it names.</summary>
    public DataSource Data(string word) =>
        fields.GetProperty("data").TryGetProperty(word, out var data) ? server.Arrays.Open(data) : word;

    /// <summary>Runs a job: with the request's own estimator, or as a comparison of some.</summary>
    public void Run<TResult>(HostOptions options, JobRequest<TResult> request, IReadOnlyList<string>? compared)
        where TResult : JobResult
    {
        var host = server.HostFor(options);
        request = request with { KeepsTargets = true, Guests = Guests(host) };
        if (compared is null)
        {
            var result = host.Run(request, this, cancellation);
            Answer = new Answer(result, new ResultSet([result]));
            return;
        }

        var comparison = host.Compare(request, compared, this, cancellation);
        Answer = new Answer(comparison, comparison.Set);
    }

    /// <summary>Runs a suite.</summary>
    public void Run(HostOptions options, SuiteRequest request) =>
        Answer = new Answer(server.HostFor(options).RunSuite(request, this, cancellation), null);

    void IProgress<ProgressMessage>.Report(ProgressMessage value)
    {
        if (value.Kind != MessageKind.Progress)
        {
            Messages.Enqueue(value);
        }
    }

    private Dictionary<string, EstimatorInfo> Guests(SimplexHost host)
    {
        Dictionary<string, EstimatorInfo> guests = [];
        foreach (var function in fields.GetProperty("functions").EnumerateObject())
        {
            string name = function.Value.GetString()!;
            bool IsTaken(string id) => host.Estimators.Concat(guests.Values).Any(other => other.Id == id);
            string id = name;
            for (int copy = 2; IsTaken(id); copy++)
            {
                id = $"{name}-{copy}";
            }

            guests[function.Name] = new EstimatorInfo(new CallerRival(id, guests.Count, server.Line), null, "Python");
        }

        return guests;
    }
}
