namespace SparseSimplex.Numerics.Paths;

/// <summary>A point of a path, kept at the cost of its support.</summary>
internal sealed class Candidate
{
    private readonly Estimate emptied;
    private readonly double[] values;

    public Candidate(Estimate estimate)
    {
        Support = estimate.Support();
        values = Vectors.Gather(estimate.Weights.Span, Support);
        emptied = estimate.WithWeights(default);
    }

    /// <summary>In ascending order.</summary>
    public int[] Support { get; }

    /// <summary>The risk of its answer on the fitted rows, once that is known.</summary>
    public double? Risk { get; set; }

    public FitStatus Status => emptied.Status;

    /// <summary>Whether a refit of either gives the same answer.</summary>
    public bool SpansTheSameAs(Candidate other) =>
        Support.AsSpan().SequenceEqual(other.Support) && emptied.Eigenvectors.Equals(other.emptied.Eigenvectors);

    /// <summary>The refit on this point's largest weights.</summary>
    public Subproblem Refit(WeightLimits limits) =>
        new()
        {
            Support = Largest(limits),
            MinWeight = limits.MinWeight,
            Holds = true,
            Basis = emptied,
        };

    /// <summary>
    /// What the limits require, and as many of the largest weights as they allow, in ascending order.
    /// </summary>
    private int[] Largest(WeightLimits limits)
    {
        if (limits.IsUniform && limits.MostNonzero >= Support.Length)
        {
            return Support;
        }

        var ranked = Enumerable.Range(0, Support.Length).OrderByDescending(i => values[i]).Select(i => Support[i]);
        return
        [
            .. limits
                .Required.Union(ranked.Where(j => limits.MinHeldOf(j) <= limits.MaxOf(j)))
                .Take(limits.MostNonzero)
                .DefaultIfEmpty(Support[0])
                .Order(),
        ];
    }

    public Estimate Restore(int components)
    {
        var weights = new double[components];
        for (int i = 0; i < Support.Length; i++)
        {
            weights[Support[i]] = values[i];
        }

        return emptied.WithWeights(weights);
    }

    /// <summary>Other weights under this point's tuning values.</summary>
    public Estimate Label(Estimate refitted) => emptied.WithWeights(refitted.Weights).WithStatus(refitted.Status);
}
