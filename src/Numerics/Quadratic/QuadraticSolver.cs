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
    /// <summary>Far more passes than any solve needs. Reaching them means that rounding has made it cycle.</summary>
    private const long SparePasses = 1000;
    private const long PassesPerComponent = 4;

    /// <summary>How much more a step across a row costs than one along it, when the row binds.</summary>
    private const double Stiffness = 1e7;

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
    private readonly GradientNoise noise;
    private readonly ActiveSet plain;
    private readonly double[] weights;
    private readonly double[] gradient;
    private Region? region;
    private double[]? tilted;

    // It takes over for good once the weights break a row. Until then the rows cost nothing.
    private RowActiveSet? general;

    /// <param name="model">What to minimise.</param>
    /// <param name="start">Weights to start from, if good ones are known.</param>
    public QuadraticSolver(QuadraticModel model, double[]? start = null)
    {
        this.model = model;
        set = new WorkingSet(model);
        noise = new GradientNoise(set, model);
        plain = new ActiveSet(set, model, noise);
        weights = new double[model.Size];
        gradient = new double[model.Size];
        if (start is not null)
        {
            set.Admit(Vectors.Support(start), 0);
            Vectors.Gather(start, set.Components, set.Weights);
        }
    }

    public ReadOnlySpan<double> Weights => weights;

    public QuadraticModel Model => model;

    public double Risk => set.Value;

    public bool IsEmpty { get; private set; }

    public ReadOnlySpan<double> Multipliers => IsEmpty ? [] : general?.Multipliers();

    /// <summary>If the rows leave the region empty: see <see cref="RowActiveSet.Obstacle"/>.</summary>
    public double[]? Obstacle { get; private set; }

    public Action? Stepped { get; set; }

    /// <summary>Admits only the steepest component in each pass, as Lawson and Hanson's method does.</summary>
    public bool IsGreedy { get; init; }

    /// <summary>
    /// Whether to solve as under rows from the start. That needs no feasible start, and so keeps more of the last
    /// answer when the bounds change. Every region must then have rows.
    /// </summary>
    public bool StartsAnywhere
    {
        init => general = value ? new RowActiveSet(set, model, noise) : null;
    }

    private IActiveSet Active => (IActiveSet?)general ?? plain;

    private Admissions Admissions => field ??= new Admissions(model, set, noise, IsGreedy);

    public bool Solve(ReadOnlySpan<double> cost, Region bounds, CancellationToken cancellation)
    {
        if (!MoveIntoRegion(bounds, cost))
        {
            return false;
        }

        long mostPasses = SparePasses + (PassesPerComponent * model.Size);
        for (int refinements = 0, passes = 0; refinements <= MostRefinements; passes++)
        {
            double before = Math.Abs(set.Value);
            if (!SolveOnSet(cost, sweepDust: refinements < SweptRefinements, cancellation))
            {
                return false;
            }

            Stepped?.Invoke();

            // The pass over the data. Repricing then sets the multiplier and tolerances that outsiders are held to.
            Evaluate(bounds.Support ?? AllComponents);
            bool isSetOptimal = Active.RepriceAndCheck();
            if (cancellation.IsCancellationRequested || passes > mostPasses)
            {
                return false;
            }

            if (bounds.Support is null && Admissions.AdmitViolators(gradient, Tilted(cost), bounds, Active))
            {
                // Components outside the set could lower the value, and have now joined it.
                refinements = 0;
            }
            else if (isSetOptimal)
            {
                // Nothing inside or outside can, so this is the minimum, as far as the Gram matrix can tell.
                Finish(cost, bounds, cancellation);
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

    public int[] FreeComponents()
    {
        int[] free = Active.FreeSlots();
        foreach (ref int slot in free.AsSpan())
        {
            slot = set.Components[slot];
        }

        return free;
    }

    public void CopyFreeHessian(MatrixSpan<double> hessian)
    {
        int[] free = Active.FreeSlots();
        for (int j = 0; j < free.Length; j++)
        {
            Vectors.Gather(set.Hessian.Column(free[j]), free, hessian.Column(j));
        }

        // A steep wall across each row that binds keeps a Newton step on it.
        foreach (int row in general?.HeldRows() ?? [])
        {
            double[] values = Array.ConvertAll(free, slot => region!.Rows!.Column(set.Components[slot])[row]);
            double mean = values.Average();
            values = Array.ConvertAll(values, value => value - mean);
            double steepness = Stiffness * general!.Rho / (Vectors.Dot(values, values) + Vectors.Epsilon);
            for (int j = 0; j < values.Length; j++)
            {
                Vectors.AddScaled(steepness * values[j], values, hessian.Column(j));
            }
        }
    }

    public void Dispose()
    {
        plain.Dispose();
        general?.Dispose();
        set.Dispose();
    }

    /// <summary>Returns false if the region is empty.</summary>
    private bool SolveOnSet(ReadOnlySpan<double> cost, bool sweepDust, CancellationToken cancellation)
    {
        set.Charge(cost);
        if (general is null)
        {
            plain.Solve(sweepDust, cancellation);
            Publish();
            if (region!.Rows?.AreMetBy(weights) != false)
            {
                return true;
            }

            plain.Face.HoldAll();
            general = new RowActiveSet(set, model, noise);
        }

        var rows = region!.Rows!;
        while (!general.Solve(rows, sweepDust, cancellation))
        {
            Publish();
            double[] obstacle = general.Obstacle();
            if (!Admissions.AdmitHelpers(obstacle, rows, region))
            {
                Obstacle = obstacle;
                IsEmpty = true;
                return false;
            }

            Evaluate(set.Components);
            set.Charge(cost);
        }

        Publish();
        return true;
    }

    /// <summary>Hands a very small residual to <see cref="FineDescent"/>, which knows no rows or costs.</summary>
    private void Finish(ReadOnlySpan<double> cost, Region bounds, CancellationToken cancellation)
    {
        if (
            model is not SquaredModel { SumsToOne: true } squared
            || !cost.IsEmpty
            || general is not null
            || !FineDescent.IsNeeded(set.Value, noise.MeanLength)
            || FineDescent.Improve(squared.Loss, bounds, weights, cancellation) is not { } finer
        )
        {
            return;
        }

        set.Admit(Array.FindAll(Vectors.Support(finer), component => set.SlotOf(component) < 0), 0);
        for (int slot = 0; slot < set.Count; slot++)
        {
            set.Weights[slot] = finer[set.Components[slot]];
            if (bounds.Support is null)
            {
                Bound(slot, bounds, followsBounds: false);
            }
        }

        Publish();
        Evaluate(set.Components);
    }

    /// <summary>The cost less the pull of the rows, so that an outsider can be priced as if there were none.</summary>
    private ReadOnlySpan<double> Tilted(ReadOnlySpan<double> cost)
    {
        if (general is null || set.Count == model.Size)
        {
            return cost;
        }

        Array.Clear(tilted ??= new double[model.Size]);
        cost.CopyTo(tilted);
        region!.Rows!.Tilt(general.Multipliers(), tilted);
        return tilted;
    }

    private void Publish()
    {
        for (int slot = 0; slot < set.Count; slot++)
        {
            weights[set.Components[slot]] = set.Weights[slot];
        }
    }

    private void Evaluate(ReadOnlySpan<int> wanted) => set.Load(model.Evaluate(weights, wanted, gradient), gradient);

    /// <summary>
    /// Moves within the bounds of a new region, near the last answer. Returns false if they leave no room.
    /// </summary>
    private bool MoveIntoRegion(Region bounds, ReadOnlySpan<double> cost)
    {
        if (bounds == region)
        {
            return !IsEmpty;
        }

        region = bounds;
        Obstacle = null;
        IsEmpty = !bounds.IsUniform && !bounds.HasRoom(model.Size);
        if (IsEmpty)
        {
            return false;
        }

        Admissions.Prepare(bounds, cost, Active, gradient);
        bool startsAnywhere = general is not null && model.HoldsAnywhere && bounds.Support is null;
        for (int slot = 0; slot < set.Count; slot++)
        {
            if (bounds.Support is null)
            {
                Bound(slot, bounds, followsBounds: startsAnywhere);
            }
            else
            {
                set.Slots[slot].Lower = set.Slots[slot].Upper = 0;
            }
        }

        foreach (int component in bounds.Support ?? [])
        {
            Bound(set.SlotOf(component), bounds, followsBounds: false);
        }

        if (!startsAnywhere)
        {
            FeasibleStart.Repair(set.Weights, set.Slots, model.SumsToOne);
        }

        Publish();
        Evaluate(bounds.Support ?? set.Components);
        return true;
    }

    /// <summary>Gives a slot its bounds. A weight that follows them stays on the one that it was held at.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Bound(int slot, Region bounds, bool followsBounds)
    {
        ref var state = ref set.Slots[slot];
        ref double weight = ref set.Weights[slot];
        double lower = bounds.LowerOf(set.Components[slot]);
        double upper = bounds.UpperOf(set.Components[slot]);
        if (followsBounds)
        {
            bool wasFull = !state.IsFree && weight == state.Upper && weight > state.Lower && upper <= 1;
            bool wasEmpty = !state.IsFree && weight == state.Lower;
            weight = wasFull ? upper : Math.Clamp(wasEmpty ? lower : weight, lower, upper);
        }

        state.Lower = lower;
        state.Upper = upper;
    }
}
