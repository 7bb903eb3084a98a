using System.Runtime.CompilerServices;
using SparseSimplex.Numerics.Simplex;

namespace SparseSimplex.Numerics.Quadratic;

/// <summary>
/// An <see cref="ActiveSet"/> under any rows. It may start from weights that break them: each step heads for the
/// minimum of its face at which all equations hold, so the first whole step is feasible, and so are all after it. If
/// the equations come to depend on each other on the way, a held variable is freed that can move them apart. Where
/// there is none, that dependence proves that the working set cannot meet the rows.
/// </summary>
internal sealed class RowActiveSet : IActiveSet
{
    /// <summary>Far more steps than any solve needs. Reaching them means that rounding has made it cycle.</summary>
    private const int SpareSteps = 500;
    private const int StepsPerVariable = 100;

    /// <summary>After so many steps of length zero, choices are made by lot, which breaks a cycle.</summary>
    private const int PatientSteps = 25;

    /// <summary>
    /// Well before that, the variables that sit on a bound are moved off it: by this share of what the equations miss,
    /// or else by the least amount.
    /// </summary>
    private const int CalmSteps = 4;
    private const double ShakenShare = 0.01;
    private const double LeastShake = 1e-8;

    private const int Batch = 6;

    /// <summary>Equations that are missed by less count as met. One more step is taken for each larger miss.</summary>
    private const double Met = 2e-14;

    /// <summary>A share of a step, or a coefficient, below this is a zero with rounding.</summary>
    private const double LeastPivot = 1e-11;

    private readonly WorkingSet set;
    private readonly QuadraticModel model;
    private readonly GradientNoise noise;
    private readonly RowSystem system;
    private readonly RowFace face;
    private readonly Shortlist entering = new();
    private double[] shortfalls = [];
    private double[] dependence = [];
    private Random? lots;
    private int stepsLeft;
    private int stalled;
    private bool isFactored;

    // A batch may be pushed straight back at a degenerate point, where a lone variable is not.
    private bool wasShaken;

    public RowActiveSet(WorkingSet set, QuadraticModel model, GradientNoise noise)
    {
        this.set = set;
        this.model = model;
        this.noise = noise;
        system = new RowSystem(set);
        face = new RowFace(set, system);
    }

    public double Multiplier => face.Multipliers[RowSet.Sum];

    public double Rho => face.Rho;

    private bool DrawsLots => stalled > PatientSteps;

    /// <summary>
    /// Runs until no variable can improve or the steps run out; or until the time does, at a feasible point. Returns
    /// false if the working set cannot meet the rows.
    /// </summary>
    public bool Solve(RowSet rows, bool sweepDust, CancellationToken cancellation)
    {
        system.Bind(rows);
        do
        {
            stepsLeft = SpareSteps + (StepsPerVariable * (set.Count + system.Count));
            stalled = 0;
            wasShaken = false;
            if (
                !Start()
                || !Descend(cancellation)
                || (sweepDust && SweepDust() && !(RestoreRank() && Descend(cancellation)))
            )
            {
                // Where rounding has spoilt the factors, nothing is shown.
                return !isFactored;
            }
        } while (system.AdmitBroken());

        SnapDegenerateWeights();

        return true;
    }

    public bool RepriceAndCheck() =>
        stepsLeft > 0 && system.Shortfalls(shortfalls) <= Met && Price(out var candidates) && candidates.IsEmpty;

    public int[] FreeSlots() => [.. face.Free.ToArray().Where(variable => variable >= 0)];

    /// <summary>The rows beside the sum that are at a bound.</summary>
    public IEnumerable<int> HeldRows() =>
        Enumerable
            .Range(1, system.Count - 1)
            .Where(equation => !system.State(~equation).IsFree)
            .Select(equation => system.Members[equation]);

    /// <summary>A multiplier for each of the rows, as of the last pricing.</summary>
    public double[] Multipliers() => ByRow(face.Multipliers);

    /// <summary>
    /// After a solve that failed: a factor for each row. A component could help if its coefficients, times these, sum
    /// to more than zero.
    /// </summary>
    public double[] Obstacle() => ByRow(dependence);

    public void Renumber(ReadOnlySpan<int> kept) => face.Renumber(kept);

    public void Dispose() => face.Dispose();

    private double[] ByRow(ReadOnlySpan<double> byEquation)
    {
        var byRow = new double[system.Rows.Count];
        for (int equation = 0; equation < byEquation.Length; equation++)
        {
            byRow[system.Members[equation]] = byEquation[equation];
        }

        return byRow;
    }

    /// <summary>Fits the face to the weights and bounds that the caller has left.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Start()
    {
        if (!isFactored || face.IsStale || shortfalls.Length != system.Count)
        {
            face.Reset();
            shortfalls = new double[system.Count];
            dependence = new double[system.Count];
            isFactored = true;
        }

        system.Shortfalls(shortfalls);
        for (int slack = system.First; slack < 0; slack++)
        {
            var state = system.State(slack);
            double value = system.Value(slack) - (state.IsFree ? shortfalls[~slack] : 0);
            system.MoveTo(slack, Math.Clamp(value, state.Lower, state.Upper));
        }

        // The way to the rows must not lead through a column so long that it would round the others away.
        bool isFeasible = system.Shortfalls(shortfalls) <= Met;
        bool MayMove(int variable) =>
            system.IsInterior(variable) && (isFeasible || Effect(variable) < FeasibleStart.Overlong);
        for (int position = face.Free.Length - 1; position >= 0; position--)
        {
            if (face.Free[position] >= 0 && !MayMove(face.Free[position]))
            {
                face.Hold(position);
            }
        }

        for (int variable = system.First; variable < set.Count; variable++)
        {
            if (!system.State(variable).IsFree && MayMove(variable))
            {
                face.TryFree(variable, ActiveSet.BatchIndependence, out _);
            }
        }

        return RestoreRank();
    }

    private bool Descend(CancellationToken cancellation)
    {
        bool wasFeasible = true;
        for (int round = 0; stepsLeft-- > 0; round++)
        {
            bool isFeasible = system.Shortfalls(shortfalls) <= Met;
            ReadOnlySpan<int> candidates = [];
            if (!isFeasible)
            {
                // A whole step that misses the equations twice running shows drift in the factors.
                if (round > 0 && !wasFeasible)
                {
                    face.Refresh();
                }

                face.ReadGradient();
            }
            else if (cancellation.IsCancellationRequested)
            {
                if (!system.Unshift())
                {
                    return true;
                }
            }
            else if (!Price(out candidates) && round == 0)
            {
                // As without rows, a face that is unsolved after a step is only drift.
                candidates = [];
            }
            else if (candidates.IsEmpty && !system.Unshift())
            {
                return true;
            }

            wasFeasible = isFeasible || round == 0;
            bool isPossible = Free(candidates) && StepToFaceMinimum();
            set.Settle();
            if (!isPossible)
            {
                return false;
            }
        }

        system.Unshift();

        // The factors may have drifted, so the next solve makes them anew.
        isFactored = false;
        return true;
    }

    /// <summary>
    /// Updates the multipliers, lists the held variables that should move, and returns whether the free ones are at
    /// rest. The list counts from the system's first variable.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Price(out ReadOnlySpan<int> candidates)
    {
        face.ReadGradient();
        var multipliers = face.Multipliers;
        double pull = 0;
        foreach (double multiplier in multipliers)
        {
            pull += 2 * Math.Abs(multiplier);
        }

        double usual = noise.Update(pull) + Math.Sqrt(face.Rho);
        bool atRest = true;
        entering.Reset(stalled > 0 || wasShaken ? 1 : Batch);
        for (int variable = system.First; variable < set.Count; variable++)
        {
            ref readonly var state = ref system.State(variable);
            if (state.Lower == state.Upper)
            {
                continue;
            }

            double reduced = system.Reduced(multipliers, variable);
            bool hasRoom = reduced < 0 ? system.Value(variable) < state.Upper : system.Value(variable) > state.Lower;
            if (hasRoom && Math.Abs(reduced) > noise.Of(state.Length, state.Cost))
            {
                atRest &= !state.IsFree;
                if (!state.IsFree)
                {
                    entering.Offer(
                        variable - system.First,
                        DrawsLots ? Lot() : Math.Abs(reduced) / (state.Length + usual)
                    );
                }
            }
        }

        candidates = entering.Best();
        return atRest;
    }

    private double Lot() => (lots ??= new Random(0)).NextDouble();

    private bool Free(ReadOnlySpan<int> candidates)
    {
        if (
            !candidates.IsEmpty
            && !face.TryFree(candidates[0] + system.First, ActiveSet.LoneIndependence, out double curvature)
        )
        {
            return Exchange(candidates[0] + system.First, curvature);
        }

        for (int i = 1; i < candidates.Length; i++)
        {
            face.TryFree(candidates[i] + system.First, ActiveSet.BatchIndependence, out _);
        }

        return true;
    }

    /// <summary>Trades a variable for the free ones that it depends on, until a bound stops that.</summary>
    private bool Exchange(int variable, double curvature)
    {
        double reduced = system.Reduced(face.Multipliers, variable);
        double sign = reduced < 0 ? 1 : -1;
        var step = face.Substitutes(variable);
        for (int position = 0; position < step.Length; position++)
        {
            step[position] *= Math.Abs(step[position]) * Effect(face.Free[position]) < LeastPivot ? 0 : -sign;
        }

        // No variable ranges over more than one.
        double room = system.Room(variable, sign);
        double length = Math.Min(Math.Min(room, 2), curvature > 0 ? Math.Abs(reduced) / curvature : 2);
        int blocker = Move(step, ref length);
        system.MoveTo(
            variable,
            length == room ? system.Bound(variable, sign) : system.Value(variable) + (sign * length)
        );
        set.Settle();
        if (blocker >= 0)
        {
            face.Hold(blocker);
            face.TryFree(variable, ActiveSet.LoneIndependence, out _);
        }

        if (!RestoreRank())
        {
            return false;
        }

        face.ReadGradient();
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool StepToFaceMinimum()
    {
        while (stepsLeft-- > 0)
        {
            if (stalled >= CalmSteps && stalled % CalmSteps == 0)
            {
                Shake();
            }

            system.Shortfalls(shortfalls);
            double share = 1;
            int blocker = Move(face.NewtonStep(shortfalls), ref share);
            face.Took(share);
            if (blocker < 0)
            {
                return true;
            }

            face.Hold(blocker);
            if (!RestoreRank())
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>
    /// Any point within the bounds will do for a start, so a degenerate one is simply left. If it was feasible, the
    /// equations are shifted along until the minimum is reached, or the next step would lead straight back.
    /// </summary>
    private void Shake()
    {
        wasShaken = true;
        double missed = system.Shortfalls(shortfalls);
        double size = missed <= Met ? LeastShake : Math.Max(ShakenShare * missed, 10 * Met);
        foreach (int variable in face.Free)
        {
            double direction = system.Room(variable, -1) < system.Room(variable, 1) ? 1 : -1;
            double move = (1 + Lot()) / 4 * Math.Min(size / Effect(variable), system.Room(variable, direction));
            if (system.Room(variable, -direction) * Effect(variable) <= Met)
            {
                system.MoveTo(variable, system.Value(variable) + (direction * move));
            }
        }

        set.Settle();
        face.ReadGradient();
        if (missed <= Met)
        {
            system.Shift();
        }
    }

    /// <summary>
    /// Moves the free variables along a step, no further than the first bound. Returns the position of the one that met
    /// it, or −1.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Move(ReadOnlySpan<double> step, ref double length)
    {
        var free = face.Free;
        int blocker = -1;
        double largest = 0;
        for (int position = 0; position < step.Length; position++)
        {
            double speed = Math.Abs(step[position]);
            double room = system.Room(free[position], step[position]);
            largest = Math.Max(largest, speed);
            bool winsTie =
                length == 0
                && room == 0
                && speed > 0
                && blocker >= 0
                && (DrawsLots ? Lot() < 0.5 : speed > Math.Abs(step[blocker]));
            if (winsTie || length * speed > room + Leeway(free[position], step[position]))
            {
                length = room / speed;
                blocker = position;
            }
        }

        for (int position = 0; position < step.Length; position++)
        {
            int variable = free[position];
            double value = system.Value(variable) + (length * step[position]);
            // A slack that rounding has left past its bound is held where it is, or it would be freed again.
            if (position == blocker && system.Room(variable, step[position]) > 0)
            {
                value = system.Bound(variable, step[position]);
            }

            ref readonly var state = ref system.State(variable);
            system.MoveTo(variable, variable < 0 ? value : Math.Clamp(value, state.Lower, state.Upper));
        }

        if (length * largest > Met)
        {
            stalled = 0;
        }
        else if (blocker >= 0)
        {
            stalled++;
        }

        return blocker;
    }

    /// <summary>
    /// How far a slack may still pass its bound in a direction. One that is redundant must not block by rounding.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Leeway(int variable, double direction)
    {
        if (variable >= 0)
        {
            return 0;
        }

        double beyond = (system.Value(variable) - system.Bound(variable, direction)) * (direction < 0 ? -1 : 1);
        return Math.Max(0, system.Tolerance(variable) - Math.Max(0, beyond));
    }

    /// <summary>
    /// Frees variables until the equations are independent on the face. Returns false if they are then missed by more
    /// than any held variable can mend.
    /// </summary>
    private bool RestoreRank()
    {
        while (face.FindDependence(dependence))
        {
            set.Settle();
            system.Shortfalls(shortfalls);
            double missing = Vectors.Dot(dependence, shortfalls);
            Vectors.Scale((missing < 0 ? -1 : 1) / dependence.Max(Math.Abs), dependence);
            missing = Vectors.Dot(dependence, shortfalls);
            if (Redundant(missing) is { } slack && face.TryFree(slack, 0, out _))
            {
                continue;
            }

            int? helper = Helper();
            if (helper is not { } variable || !face.TryFree(variable, 0, out _))
            {
                return helper is not null && FreeAnySlack();
            }
        }

        return true;
    }

    /// <summary>If rounding kept a helper out, a slack stands in, and the next step tries again.</summary>
    private bool FreeAnySlack()
    {
        stalled += PatientSteps;
        int equation = Enumerable.Range(0, system.Count).MaxBy(i => Math.Abs(dependence[i]));
        if (!system.State(~equation).IsFree && face.TryFree(~equation, 0, out _))
        {
            return RestoreRank();
        }

        stepsLeft = 0;
        isFactored = false;
        return false;
    }

    /// <summary>
    /// The slack of an equation that the others imply but for rounding. The sum's is the last choice.
    /// </summary>
    private int? Redundant(double missing)
    {
        int? best = null;
        double largest = 0;
        for (int equation = 0; equation < system.Count; equation++)
        {
            double share = Math.Abs(dependence[equation]);
            double merit = equation == RowSet.Sum ? share / 1000 : share;
            if (merit > largest && share > LeastPivot && 2 * missing <= share * system.Tolerance(~equation))
            {
                best = ~equation;
                largest = merit;
            }
        }

        return best;
    }

    /// <summary>
    /// The held variable that mends the dependent equations at the least cost, as in a dual simplex step.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int? Helper()
    {
        int? best = null;
        double least = double.PositiveInfinity;
        for (int variable = system.First; variable < set.Count; variable++)
        {
            ref readonly var state = ref system.State(variable);
            double pull = system.Pull(dependence, variable);
            if (state.IsFree || Math.Abs(pull) <= 10 * LeastPivot || system.Room(variable, pull) == 0)
            {
                continue;
            }

            // Among those that cost nothing, the one that pulls hardest wins.
            double rate =
                Math.Max(0, system.Reduced(face.Multipliers, variable) * Math.Sign(pull))
                + noise.Of(state.Length, state.Cost)
                + 1e-100;
            double cost = DrawsLots ? Lot() / Math.Abs(pull) : rate / Math.Abs(pull);
            if (best is null || cost < least)
            {
                best = variable;
                least = cost;
            }
        }

        return best;
    }

    /// <summary>How many times a typical one's effect a unit of this variable has.</summary>
    private double Effect(int variable) =>
        Math.Max(1, system.State(variable).Length / Math.Min(Math.Sqrt(face.Rho), model.OwnLength));

    /// <summary>
    /// The equations may need a weight to be free although it is at its bound, where rounding then jostles it.
    /// </summary>
    private void SnapDegenerateWeights()
    {
        foreach (int slot in face.Free)
        {
            double direction = system.Room(slot, -1) < system.Room(slot, 1) ? -1 : 1;
            if (
                slot >= 0
                && system.Room(slot, direction) is > 0 and < Met and var room
                && room * Effect(slot) < Met / 2
            )
            {
                set.MoveTo(slot, system.Bound(slot, direction));
                set.Settle();
            }
        }
    }

    /// <summary>Holds the free weights that rounding has left next to a bound, exactly on it.</summary>
    private bool SweepDust()
    {
        bool swept = false;
        for (int position = face.Free.Length - 1; position >= 0; position--)
        {
            int slot = face.Free[position];
            double direction = system.Room(slot, -1) < system.Room(slot, 1) ? -1 : 1;
            if (slot >= 0 && system.IsInterior(slot) && system.Room(slot, direction) * Effect(slot) < ActiveSet.Dust)
            {
                set.MoveTo(slot, system.Bound(slot, direction));
                face.Hold(position);
                swept = true;
            }
        }

        if (swept)
        {
            set.Settle();
        }

        return swept;
    }
}
