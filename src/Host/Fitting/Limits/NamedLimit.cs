using static System.FormattableString;

namespace SparseSimplex.Fitting;

internal enum LimitKind
{
    MaxNonzero,
    MaxWeight,
    MinWeight,
    MinReturn,
    MaxTurnover,
    Min,
    Max,
    MinHeld,
}

/// <summary>One limit as a user gave it: one option, or one cell of a table of bounds.</summary>
internal sealed record NamedLimit(LimitKind Kind, double Value)
{
    /// <summary>The component's or the row's name. It is null for a limit on all weights.</summary>
    public string? Name { get; private init; }

    public int? Component { get; private init; }

    /// <summary>Its place among the problem's rows.</summary>
    public int? Row { get; private init; }

    /// <summary>Its option without the dashes, or its column in a table of bounds.</summary>
    public string Word =>
        Kind switch
        {
            LimitKind.MaxNonzero => "max-nonzero",
            LimitKind.MaxWeight => "max-weight",
            LimitKind.MinWeight => "min-weight",
            LimitKind.MinReturn => "min-return",
            LimitKind.MaxTurnover => "max-turnover",
            LimitKind.Min => "min",
            LimitKind.Max => "max",
            _ => "min-held",
        };

    /// <summary>Those of a problem that exclude anything.</summary>
    public static List<NamedLimit> Of(VectorProblem problem)
    {
        var limits = problem.Limits;
        List<NamedLimit> all = [];
        void Add(bool excludes, NamedLimit limit) => all.AddRange(excludes ? [limit] : []);
        Add(limits.MaxNonzero is not null, new(LimitKind.MaxNonzero, limits.MaxNonzero ?? 0));
        Add(limits.MaxWeight < 1, new(LimitKind.MaxWeight, limits.MaxWeight));
        Add(limits.MinWeight > 0, new(LimitKind.MinWeight, limits.MinWeight));
        Add(problem.Floor is not null, new(LimitKind.MinReturn, problem.Floor?.Minimum ?? 0));
        foreach (var bound in limits.Bounds)
        {
            var min = new NamedLimit(LimitKind.Min, bound.Min)
            {
                Name = problem.NameOf(bound.Component),
                Component = bound.Component,
            };
            Add(bound.Min > 0, min);
            Add(bound.Max < 1, min with { Kind = LimitKind.Max, Value = bound.Max });
            Add(bound.MinHeld > 0, min with { Kind = LimitKind.MinHeld, Value = bound.MinHeld });
        }

        foreach (var (index, row) in limits.Rows.Index())
        {
            if (row.Holdings is not null)
            {
                Add(row.Max < 1, new(LimitKind.MaxTurnover, row.Max) { Row = index });
                continue;
            }

            double[] coefficients = row.Coefficients.ToArray();
            var min = new NamedLimit(LimitKind.Min, row.Min) { Name = row.Name, Row = index };
            Add(row.Min > coefficients.Min(), min);
            Add(row.Max < coefficients.Max(), min with { Kind = LimitKind.Max, Value = row.Max });
            Add(row.MinHeld > 0, min with { Kind = LimitKind.MinHeld, Value = row.MinHeld });
        }

        return all;
    }

    /// <summary>Only some of a problem's limits.</summary>
    public static (WeightLimits Limits, LinearFloor? Floor) Only(IReadOnlyList<NamedLimit> some, VectorProblem problem)
    {
        static double? Find(IEnumerable<NamedLimit> among, LimitKind kind) =>
            among.FirstOrDefault(limit => limit.Kind == kind)?.Value;
        var bounds = some.Where(limit => limit.Component is not null)
            .GroupBy(limit => limit.Component!.Value)
            .Select(own => new WeightBound(own.Key)
            {
                Min = Find(own, LimitKind.Min) ?? 0,
                Max = Find(own, LimitKind.Max) ?? 1,
                MinHeld = Find(own, LimitKind.MinHeld) ?? 0,
            });
        var rows = some.Where(limit => limit.Row is not null)
            .GroupBy(limit => limit.Row!.Value)
            .Select(own =>
                problem.Limits.Rows[own.Key] with
                {
                    Min = Find(own, LimitKind.Min) ?? double.NegativeInfinity,
                    Max = Find(own, LimitKind.Max) ?? Find(own, LimitKind.MaxTurnover) ?? double.PositiveInfinity,
                    MinHeld = Find(own, LimitKind.MinHeld) ?? 0,
                }
            );
        var limits = new WeightLimits
        {
            MaxNonzero = (int?)Find(some, LimitKind.MaxNonzero),
            MaxWeight = Find(some, LimitKind.MaxWeight) ?? 1,
            MinWeight = Find(some, LimitKind.MinWeight) ?? 0,
            Bounds = [.. bounds],
            Rows = [.. rows],
        };
        return (limits, Find(some, LimitKind.MinReturn) is null ? null : problem.Floor);
    }

    public bool IsMetBy(Estimate estimate, VectorProblem problem)
    {
        var (limits, floor) = Only([this], problem);
        var weights = estimate.Weights.Span;
        return limits.AreMetBy(weights) && floor?.IsMetBy(weights) != false;
    }

    public override string ToString() =>
        Name is null ? Invariant($"--{Word} {Value}") : Invariant($"{Name} {Word} {Value}");
}
