using System.Diagnostics;
using System.Text.Json;

namespace SparseSimplex.Plugins.Python;

/// <summary>A fit that could not be asked to stop, and was ended by force.</summary>
internal sealed class AbandonedException : OperationCanceledException;

/// <summary>A Python function has raised an exception, or has ended its process.</summary>
internal sealed class RivalException(string message, string? traceback = null) : Exception(message)
{
    public bool IsCrash { get; init; }

    public override string ToString() => traceback ?? Message;
}

/// <summary>
/// A Python function of a design and a response, as an estimator. It runs in another process, which measures its time.
/// </summary>
internal abstract class Rival(string id, IEnumerable<string> parameterNames) : IEstimator<VectorProblem>
{
    private readonly Parameter<string>[] parameters =
    [
        .. parameterNames.Select(name => Parameter.Text(name, "", "A keyword of the function.")),
    ];

    public string Id => id;

    public string Description => "A Python function";

    public IReadOnlyList<Parameter> Parameters => parameters;

    public Estimate Fit(VectorProblem problem, FitContext context)
    {
        long start = Stopwatch.GetTimestamp();
        var (design, response) = DataOf(problem.Loss);
        void Fields(Utf8JsonWriter json)
        {
            json.WriteString("rival", id);
            json.WriteNumber("rows", design.Rows);
            WriteKeywords(json, problem, context);
        }

        var reply = Exchange(stream => Packet.Write(stream, Fields, design.Values, response), context.Cancellation);
        if (reply.Text("declined") is { } reason)
        {
            throw new DeclinedException(reason);
        }

        if (reply.Text("error") is { } error)
        {
            throw new RivalException(error, reply.Text("traceback"));
        }

        var own = TimeSpan.FromSeconds(reply.Fields.GetProperty("seconds").GetDouble());
        context.Observer?.Discount(Stopwatch.GetElapsedTime(start) - own);
        return new Estimate(reply.Numbers, FitStatus.Stationary);
    }

    /// <summary>Sends a call, and returns its reply.</summary>
    /// <exception cref="AbandonedException">It was cancelled.</exception>
    /// <exception cref="RivalException">The function's process has ended.</exception>
    protected abstract Packet Exchange(Action<Stream> send, CancellationToken cancellation);

    private static (ColumnMatrix Design, ReadOnlyMemory<double> Response) DataOf(Loss loss)
    {
        switch (loss)
        {
            case SquaredLoss squared:
                return (squared.Design, squared.Response);
            case PointwiseLoss pointwise:
                return (pointwise.Design, pointwise.Response);
            case MeanVarianceLoss { Tau: 0, Ridge: 0 } variance:
                return (variance.Returns.Centred(), new double[loss.Rows]);
            default:
                throw new DeclinedException("a Python function takes a design and a response, and this risk has none");
        }
    }

    // The function gets each of the offered ones only if it names it.
    private void WriteKeywords(Utf8JsonWriter json, VectorProblem problem, FitContext context)
    {
        json.WriteStartObject("offered");
        json.WriteNumber("seed", context.Seed);
        json.WriteNumber("max_weight", problem.Limits.MaxWeight);
        json.WriteNumber("min_weight", problem.Limits.MinWeight);
        if (problem.Limits.MaxNonzero is { } count)
        {
            json.WriteNumber("max_nonzero", count);
        }

        if (problem.Sigma is { } sigma)
        {
            json.WriteNumber("sigma", sigma);
        }

        json.WriteEndObject();
        json.WriteStartObject("given");
        foreach (var parameter in parameters)
        {
            json.WriteString(parameter.Name, context.Settings.Get(parameter));
        }

        json.WriteEndObject();
    }
}
