using System.Runtime.CompilerServices;
using SparseSimplex.Numerics.Simplex;

namespace SparseSimplex.Numerics.Quadratic;

/// <summary>
/// Minimises a quadratic of many components in few passes over its data. It solves on a working set, prices
/// all components with one pass, and admits many at once. Each pass computes the gradient from the data, so it
/// also refines the answer beyond the accuracy of the Gram matrix.
/// </summary>
internal sealed class QuadraticSolver : IConvexSolver
{
    /// <summary>Admitting more at once saves passes over the data, but makes the working set larger.</summary>
    private const int FewestAdmitted = 16;

    /// <summary>Far more passes than any solve needs. Reaching them means that rounding has made it cycle.</summary>
    private const long SparePasses = 1000;
    private const long PassesPerComponent = 4;

    /// <summary>
    /// Idle slots may be needed again, but each makes every step dearer. Past about so many they are evicted.
    /// </summary>
    private const int SpareSlots = 256;
    private const int SlotsPerWeight = 4;

    /// <summary>
    /// A gain counts per unit of a column's length, but no column counts as this many times shorter than is typical.
    /// </summary>
    private const double LengthFloor = 8;

    /// <summary>Neighbouring columns this alike are points of a fine grid.</summary>
    private const double NeighbourCosine = 0.99;

    /// <summary>The columns are such a grid if more than this share of the newcomers has such a neighbour.</summary>
    private const double GridShare = 0.75;

    /// <summary>Passes that admit nobody only refine. After this many, more would not help.</summary>
    private const int MostRefinements = 4;

    /// <summary>
    /// Only so many of those put nearly bound weights on their bounds. A weight that keeps coming back is real.
    /// </summary>
    private const int SweptRefinements = 2;

    /// <summary>
    /// A pass resolves the weights only to the rounding of its start. One whose value fell below this share was no mere
    /// refinement.
    /// </summary>
    private const double GreatFall = 1e-6;

    /// <summary>To a model, an empty list of components means all of them.</summary>
    private static readonly int[] AllComponents = [];

    private readonly QuadraticModel model;
    private readonly WorkingSet set;
    private readonly ActiveSet active;
    private readonly Shortlist newcomers = new();
    private readonly double[] weights;
    private readonly double[] gradient;
    private double[]? lengths;
    private bool isGrid;
    private Region? region;

    /// <param name="model">What to minimise.</param>
    /// <param name="start">Weights to start from, if good ones are known.</param>
    public QuadraticSolver(QuadraticModel model, double[]? start = null)
    {
        this.model = model;
        set = new WorkingSet(model);
        active = new ActiveSet(set, model);
        weights = new double[model.Size];
        gradient = new double[model.Size];
        if (start is not null)
        {
            set.Admit(Vectors.Support(start), 0);
            Vectors.Gather(start, set.Components, set.Weights);
        }
    }

    public ReadOnlySpan<double> Weights => weights;

    public double Risk => set.Value;

    public Action? Stepped { get; set; }

    /// <summary>Admits only the steepest component in each pass, as Lawson and Hanson's method does.</summary>
    public bool IsGreedy { get; init; }

    /// <summary>Whether each component's length, and its risk when alone, have been computed.</summary>
    private bool IsSurveyed => lengths is not null;

    private int FirstAdmission => IsGreedy ? 1 : FewestAdmitted + (int)Math.Sqrt(model.Size);

    public bool Solve(ReadOnlySpan<double> cost, Region bounds, CancellationToken cancellation)
    {
        MoveIntoRegion(bounds, cost);
        long mostPasses = SparePasses + (PassesPerComponent * model.Size);
        for (int refinements = 0, passes = 0; refinements <= MostRefinements; passes++)
        {
            double before = Math.Abs(set.Value);
            SolveOnSet(cost, sweepDust: refinements < SweptRefinements, cancellation);
            Stepped?.Invoke();

            // The pass over the data. Repricing then sets the multiplier and tolerances that outsiders are held to.
            Evaluate(bounds.Support ?? AllComponents);
            bool isSetOptimal = active.RepriceAndCheck();
            if (cancellation.IsCancellationRequested || passes > mostPasses)
            {
                return false;
            }

            if (bounds.Support is null && AdmitViolators(cost, bounds))
            {
                // Components outside the set could lower the value, and have now joined it.
                refinements = 0;
            }
            else if (isSetOptimal)
            {
                // Nothing inside or outside can, so this is the minimum.
                return true;
            }
            else if (Math.Abs(set.Value) >= GreatFall * before)
            {
                // The exact gradient shows that the set's own had drifted, so it is solved again.
                refinements++;
            }
        }

        return false;
    }

    public void Improve(ReadOnlySpan<double> cost, CancellationToken cancellation) =>
        SolveOnSet(cost, sweepDust: true, cancellation);

    public int[] FreeComponents() => [.. active.Face.Free.ToArray().Select(slot => set.Components[slot])];

    public void CopyFreeHessian(MatrixSpan<double> hessian)
    {
        var free = active.Face.Free;
        for (int j = 0; j < free.Length; j++)
        {
            Vectors.Gather(set.Hessian.Column(free[j]), free, hessian.Column(j));
        }
    }

    public void Dispose()
    {
        active.Dispose();
        set.Dispose();
    }

    private void SolveOnSet(ReadOnlySpan<double> cost, bool sweepDust, CancellationToken cancellation)
    {
        set.Charge(cost);
        active.Solve(sweepDust, cancellation);
        Publish();
    }

    private void Publish()
    {
        for (int slot = 0; slot < set.Count; slot++)
        {
            weights[set.Components[slot]] = set.Weights[slot];
        }
    }

    private void Evaluate(ReadOnlySpan<int> wanted) => set.Load(model.Evaluate(weights, wanted, gradient), gradient);

    /// <summary>Moves to a feasible point of a new region, near the last answer.</summary>
    private void MoveIntoRegion(Region bounds, ReadOnlySpan<double> cost)
    {
        if (bounds == region)
        {
            return;
        }

        region = bounds;
        if (bounds.Support is { } support)
        {
            if (set.Count > SpareSlots + (2 * support.Length))
            {
                var wanted = support.ToHashSet();
                Evict(slot => !wanted.Contains(set.Components[slot]));
            }

            set.Admit([.. support.Where(component => set.SlotOf(component) < 0)], 0);
        }
        else if (!IsSurveyed)
        {
            AdmitBestVertices(cost, bounds);
        }

        foreach (ref var slot in set.Slots)
        {
            slot.Lower = 0;
            slot.Upper = bounds.Support is null ? bounds.Cap : 0;
        }

        foreach (int component in bounds.Support ?? [])
        {
            ref var slot = ref set.Slots[set.SlotOf(component)];
            slot.Lower = bounds.MinWeight;
            slot.Upper = bounds.Cap;
        }

        FeasibleStart.Repair(set.Weights, set.Slots, model.SumsToOne);
        Publish();
        Evaluate(bounds.Support ?? set.Components);
    }

    private void AdmitBestVertices(ReadOnlySpan<double> cost, Region bounds)
    {
        var values = gradient;
        model.Survey(values, lengths = new double[model.Size]);
        newcomers.Reset((set.Count > 0 ? 1 : FirstAdmission) + (int)Math.Ceiling(1 / bounds.Cap));
        for (int j = 0; j < values.Length; j++)
        {
            if (set.SlotOf(j) < 0)
            {
                newcomers.Offer(j, -values[j] - (cost.IsEmpty ? 0 : cost[j]));
            }
        }

        Admit(newcomers.Best(), bounds);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool AdmitViolators(ReadOnlySpan<double> cost, Region bounds)
    {
        int nonzero = set.Count - set.Weights.Count(0.0);
        double multiplier = active.Multiplier;
        double typical = Math.Sqrt(active.Face.Rho) + double.Epsilon;
        newcomers.Reset(IsGreedy ? 1 : Math.Max(FirstAdmission, nonzero));
        double Score(ReadOnlySpan<double> cost, int j)
        {
            double own = cost.IsEmpty ? 0 : cost[j];
            double gain = multiplier - gradient[j] - own;
            return gain > 0 && gain > active.Tolerance(lengths![j], own) && set.SlotOf(j) < 0
                ? gain / (lengths[j] + (typical / LengthFloor))
                : 0;
        }

        bool IsPeak(ReadOnlySpan<double> cost, int j, double score) =>
            (j == 0 || Score(cost, j - 1) < score) && (j + 1 == gradient.Length || Score(cost, j + 1) <= score);

        for (int j = 0; j < gradient.Length; j++)
        {
            if (
                gradient[j] + (cost.IsEmpty ? 0 : cost[j]) < multiplier
                && Score(cost, j) is > 0 and var score
                && (!isGrid || IsPeak(cost, j, score))
            )
            {
                newcomers.Offer(j, score);
            }
        }

        var admitted = newcomers.Best();
        if (admitted.IsEmpty)
        {
            return false;
        }

        if (set.Count > Math.Max(2 * SpareSlots, SlotsPerWeight * nonzero))
        {
            // Keep the half that is closest to entering.
            double median = set.Gradient.ToArray().Order().ElementAt(set.Count / 2);
            Evict(slot => set.Gradient[slot] >= median);
        }

        double value = set.Value;
        Admit(admitted, bounds);
        set.Load(value, gradient);
        return true;
    }

    private void Admit(ReadOnlySpan<int> components, Region bounds)
    {
        set.Admit(components, bounds.Cap);
        isGrid |= double.IsInfinity(bounds.Cap) && AreGridPoints(components);
    }

    // On a fine grid of spectra or densities the steepest components are all neighbours, and one of them does for all.
    // So once the newcomers show that, only the peaks along the grid are admitted. Under a cap, neighbours are needed.
    private bool AreGridPoints(ReadOnlySpan<int> components)
    {
        int alike = 0;
        foreach (int j in components)
        {
            int own = set.SlotOf(j);
            int before = j > 0 ? set.SlotOf(j - 1) : -1;
            if (
                before >= 0
                && set.Hessian[own, before] > NeighbourCosine * set.Slots[own].Length * set.Slots[before].Length
            )
            {
                alike++;
            }
        }

        return components.Length >= FewestAdmitted && alike > GridShare * components.Length;
    }

    private void Evict(Func<int, bool> isUnwanted)
    {
        int[] kept =
        [
            .. Enumerable
                .Range(0, set.Count)
                .Where(slot => set.Weights[slot] != 0 || set.Slots[slot].IsFree || !isUnwanted(slot)),
        ];
        set.Retain(kept);
        active.Face.Renumber(kept);
    }
}
