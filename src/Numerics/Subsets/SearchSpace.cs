using SparseSimplex.Numerics.Simplex;

namespace SparseSimplex.Numerics.Subsets;

/// <summary>A problem's limits as the search reads them. All its lanes share one.</summary>
internal sealed class SearchSpace
{
    public SearchSpace(VectorProblem problem)
    {
        var limits = problem.Limits;
        Problem = problem;
        Root = Region.Under(problem);
        Places = Math.Min(limits.MostNonzero, Size);
        Least = new double[Size];
        Upper = new double[Size];
        for (int j = 0; j < Size; j++)
        {
            Least[j] = limits.MinHeldOf(j);
            Upper[j] = Least[j] > Root.UpperOf(j) ? 0 : Root.UpperOf(j);
        }

        GreatestLeast = Least.Max();
        Required = [.. limits.Required];
        HeldRows = [.. Enumerable.Range(0, limits.Rows.Count).Where(row => limits.Rows[row].MinHeld > 0)];
        Headcounts = Places < Size && !limits.IsUniform ? Headcount.Of(limits, Size) : [];
    }

    public VectorProblem Problem { get; }

    public int Size => Problem.Components;

    /// <summary>The convex limits.</summary>
    public Region Root { get; }

    /// <summary>The most weights that may be non-zero.</summary>
    public int Places { get; }

    /// <summary>Each component's least weight when it is held.</summary>
    public double[] Least { get; }

    public double GreatestLeast { get; }

    /// <summary>Each component's greatest weight. It is zero for one that cannot be held.</summary>
    public double[] Upper { get; }

    public int[] Required { get; }

    /// <summary>The problem's rows that have a least holding.</summary>
    public int[] HeldRows { get; }

    public Headcount[] Headcounts { get; }
}
