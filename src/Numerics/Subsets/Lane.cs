namespace SparseSimplex.Numerics.Subsets;

/// <summary>
/// Explores branches depth first, with solvers of its own that go from each node to the next. What it does depends only
/// on what it was given, so the search does not depend on the threads.
/// </summary>
internal sealed class Lane(SearchSpace space, GramForm? gram, double[]? diagonal, ILinearAlgebra algebra) : IDisposable
{
    private readonly Node node = new(space);

    // Full nodes have a solver of their own, so that the other keeps its many free weights.
    private readonly PlainRelaxation wide = new(space, gram, algebra);
    private readonly PlainRelaxation narrow = new(space, gram, algebra);
    private readonly PerspectiveRelaxation? perspective = diagonal is null ? null : new(space, gram!, diagonal);

    private readonly LastPlaces? lastPlaces = gram is null ? null : new(gram);

    public Stack<Branch> Waiting { get; } = [];

    public Incumbent Best { get; set; } = Incumbent.None;

    /// <summary>
    /// The lowest bound of the branches that were closed short of the cutoff, as by a solver's rounding.
    /// </summary>
    public double Unsettled { get; private set; } = double.PositiveInfinity;

    /// <summary>The number of nodes that it has explored.</summary>
    public long Work { get; private set; }

    public void Run(long quota, CancellationToken cancellation)
    {
        for (
            long end = Work + quota;
            Work < end && !cancellation.IsCancellationRequested && Waiting.TryPop(out var branch);

        )
        {
            if (branch.Bound < Best.Cutoff)
            {
                Work++;
                Explore(branch, cancellation);
            }
        }
    }

    public void Dispose()
    {
        wide.Dispose();
        narrow.Dispose();
        perspective?.Dispose();
    }

    private void Explore(Branch branch, CancellationToken cancellation)
    {
        if (!node.Enter(branch) || (perspective is not null && node.Places > 0 && TryPerspective(branch, cancellation)))
        {
            return;
        }

        var relaxation = node.Places == 0 ? narrow : wide;
        double? solved = relaxation.Solve(node, cancellation);
        double bound = Math.Max(branch.Bound, solved ?? branch.Bound);
        if (bound >= Best.Cutoff)
        {
            return;
        }

        var weights = relaxation.Weights;
        if (solved is null || node.Violation(weights) is not { } item)
        {
            Best = solved is null ? Best : Best.Or(space.Problem.Loss, weights);
            Unsettled = Math.Min(Unsettled, bound);
            return;
        }

        if (node.Places is 1 or 2 && TryLastPlaces(branch, bound, relaxation.Multipliers))
        {
            return;
        }

        // Holding a weight that has its least already leaves this answer as it is, so the next is decided at once.
        while (true)
        {
            branch = Split(branch, item, bound, branch.Price);
            if (item < 0 || node.IsUnderLeast(item, weights[item]) || node.Places <= (lastPlaces is null ? 1 : 3))
            {
                break;
            }

            if (!node.Enter(branch))
            {
                return;
            }

            item = node.Violation(weights)!.Value;
            if (item >= 0 && node.Upper[item] == 0)
            {
                break;
            }
        }

        Waiting.Push(branch);
    }

    /// <summary>
    /// Returns false if the node needs the plain relaxation too, since these weights leave nothing to decide.
    /// </summary>
    private bool TryPerspective(Branch branch, CancellationToken cancellation)
    {
        if (perspective!.Solve(node, branch, cancellation) is not { } solved)
        {
            return false;
        }

        double bound = Math.Max(branch.Bound, solved);
        if (bound >= Best.Cutoff)
        {
            return true;
        }

        int? violation = node.Violation(perspective.Weights);
        if (violation is null)
        {
            Best = Best.Or(space.Problem.Loss, perspective.Weights);
        }

        if (bound >= Best.Cutoff || (node.Places <= 2 && TryLastPlaces(branch, bound, perspective.Multipliers)))
        {
            return true;
        }

        if (
            (violation is null || node.AreTooMany(perspective.Weights) ? perspective.Undecided() : violation)
            is not { } item
        )
        {
            return false;
        }

        Waiting.Push(Split(branch, item, bound, perspective.Price));
        return true;
    }

    /// <summary>Replaces a branch with the full nodes under it that may be of use, if those are few.</summary>
    private bool TryLastPlaces(Branch branch, double bound, ReadOnlySpan<double> multipliers)
    {
        if (lastPlaces?.Survivors(node, multipliers, Best.Cutoff) is not { } survivors)
        {
            return false;
        }

        foreach (int[] survivor in survivors)
        {
            var filled = survivor.Aggregate(branch, (parent, j) => new Branch(parent, j, true, bound, 0));
            Waiting.Push(new Branch(filled, Branch.Rest, false, bound, 0));
        }

        return true;
    }

    /// <summary>Leaves the child without the item for later, and returns the one that holds it.</summary>
    private Branch Split(Branch parent, int item, double bound, double price)
    {
        Waiting.Push(new Branch(parent, item, false, bound, price));
        return new Branch(parent, item, true, bound, price);
    }
}
