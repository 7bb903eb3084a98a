using SparseSimplex.Numerics.Pointwise;
using SparseSimplex.Plugins;

namespace SparseSimplex.Fitting;

/// <summary>The loss that a user named, with its parameters. It turns a design and a response into a risk.</summary>
internal sealed class LossChoice
{
    /// <summary>How a parameter of the loss is told from those of the estimators.</summary>
    public const string Prefix = "loss.";

    private readonly Settings settings = Settings.Defaults;
    private readonly Func<ColumnMatrix, ReadOnlyMemory<double>, double>? deviation;

    public LossChoice(
        Loaded<ILoss> loss,
        IEnumerable<KeyValuePair<string, string>> parameters,
        ILinearAlgebra algebra,
        CancellationToken cancellation
    )
    {
        Id = loss.Plugin.Id;
        Source = loss;
        settings = Settings.Parse(loss.Plugin, parameters);
        deviation = (design, response) => RobustDeviation.Of(design, response, algebra, cancellation);
    }

    private LossChoice(BuiltInLoss loss) => Id = loss.Id;

    public static LossChoice Squared { get; } = new(BuiltInLoss.Squared);

    public string Id { get; }

    /// <summary>The plugin, or null for a built-in loss.</summary>
    public Loaded<ILoss>? Source { get; }

    public bool IsSquared => Id == BuiltInLoss.Squared.Id;

    /// <summary>The function at a unit deviation. Its range is the same for all data.</summary>
    public LossFunction Specimen => field ??= Create(() => 1);

    private bool IsLogistic => Id == BuiltInLoss.Logistic.Id;

    /// <summary>The loss with this id, in any letter case. A built-in one loads no plugins.</summary>
    public static IPlugin Find(SimplexHost host, string id)
    {
        var known = BuiltInLoss.All.Concat<IPlugin>(PluginsOf(host));
        return known.FirstOrDefault(loss => loss.Id.Equals(id, StringComparison.OrdinalIgnoreCase))
            ?? throw new InvalidInputException(
                $"Unknown loss '{id}'. There are {string.Join(", ", known.Select(loss => loss.Id))}."
            );
    }

    public static LossChoice Of(
        SimplexHost host,
        string id,
        IEnumerable<KeyValuePair<string, string>> parameters,
        CancellationToken cancellation = default
    )
    {
        var loss = Find(host, id);
        if (loss is BuiltInLoss own)
        {
            Settings.Parse(own, parameters);
            return new LossChoice(own);
        }

        return new LossChoice(
            host.Catalog.Losses.First(entry => entry.Plugin == loss),
            parameters,
            host.Algebra,
            cancellation
        );
    }

    /// <summary>The function of a problem under a plugin's loss, and else null.</summary>
    public static LossFunction? FunctionOf(Problem problem) =>
        ((problem as VectorProblem)?.Loss as PointwiseLoss)?.Function;

    public bool HasParameter(string name) => Source?.Plugin.Parameters.Any(known => known.Name == name) == true;

    /// <summary>The risk in words.</summary>
    /// <param name="squared">The job's own words for its squared error.</param>
    public string RiskName(string squared = "mean squared residual") => IsSquared ? squared : $"mean {Id} loss";

    /// <summary>The first of some numbers that the loss cannot take, and why; or null.</summary>
    public (int Place, string Reason)? Objection(ReadOnlySpan<double> values, bool areResponses)
    {
        if (IsLogistic && areResponses && values.IndexOfAnyExcept(0, 1, -1) is >= 0 and var label)
        {
            return (
                label,
                FormattableString.Invariant($"the logistic loss takes the labels 1 and 0 (or −1), not {values[label]}")
            );
        }

        for (int place = 0; Source is not null && place < values.Length; place++)
        {
            if (Specimen.Objection(values[place]) is { } reason)
            {
                return (place, reason);
            }
        }

        return null;
    }

    /// <summary>The risk on rows to fit. A plugin's function is made for them.</summary>
    public Loss Fitted(ColumnMatrix design, ReadOnlyMemory<double> response)
    {
        if (Source is null)
        {
            return IsLogistic ? new LogisticLoss(design, response) : new SquaredLoss(design, response);
        }

        var loss = new PointwiseLoss(design, response, Create(() => deviation!(design, response)));
        RequirePossible(loss);
        return loss;
    }

    /// <summary>The risk on held-out rows, by the function that was made for the fitted ones.</summary>
    public Loss HeldOut(ColumnMatrix design, ReadOnlyMemory<double> response, LossFunction? fitted) =>
        fitted is null ? Fitted(design, response) : new PointwiseLoss(design, response, fitted);

    /// <summary>The same, where the fitted problem is posed only if there is such a function.</summary>
    public Loss HeldOut(ColumnMatrix design, ReadOnlyMemory<double> response, Func<Problem> fitted) =>
        HeldOut(design, response, Source is null ? null : FunctionOf(fitted()));

    private static IEnumerable<IPlugin> PluginsOf(SimplexHost host)
    {
        foreach (var entry in host.Catalog.Losses)
        {
            yield return entry.Plugin;
        }
    }

    // Equal weights give each row a prediction inside its range, so a row that is infinite there always is.
    private static void RequirePossible(PointwiseLoss loss)
    {
        double[] predictions = loss.Design.Combine([.. Enumerable.Repeat(1.0 / loss.Components, loss.Components)]);
        var function = loss.Function;
        for (int i = 0; i < predictions.Length; i++)
        {
            double response = loss.Response.Span[i];
            bool isAtEnd = predictions[i] <= function.Minimum || predictions[i] >= function.Maximum;
            if (isAtEnd && double.IsInfinity(function.ValueAt(predictions[i], response)))
            {
                throw new InvalidInputException(
                    FormattableString.Invariant(
                        $"In row {i + 1} of those fitted, every component is {predictions[i]} and the target is {response}, which is impossible under {function.Title}. Leave that row out, or add a background to the components."
                    )
                );
            }
        }
    }

    private LossFunction Create(Func<double> measure)
    {
        try
        {
            return Source!.Plugin.Create(settings, new LossContext(measure)).Titled($"the loss {Id}");
        }
        catch (DeclinedException declined)
        {
            throw new DeclinedException($"The loss {Id} declines: {declined.Message.TrimEnd('.')}.");
        }
        catch (Exception failure) when (failure is not (InvalidInputException or OperationCanceledException))
        {
            throw new PluginException($"The loss {Source!.Title} failed: {PluginException.Explain(failure)}.", failure);
        }
    }
}
