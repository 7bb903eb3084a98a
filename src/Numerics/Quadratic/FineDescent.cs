using SparseSimplex.Numerics.Simplex;

namespace SparseSimplex.Numerics.Quadratic;

/// <summary>
/// Finishes a least-squares fit whose residual is too small for the Gram matrix, which has only half the digits of the
/// data. It is Lawson and Hanson's method between bounds, on a QR factorisation of the free columns less one of them.
/// </summary>
internal sealed class FineDescent
{
    /// <summary>The Gram matrix resolves a residual above this share of the chosen columns' lengths.</summary>
    private const double Resolved = 1e-6;

    /// <summary>Below this share of a length, a residual or a column's own part is rounding here too.</summary>
    private const double Rounding = 1e-13;

    /// <summary>Each step factors anew, so all of them together get only so many multiplications.</summary>
    private const double MostWork = 2e9;

    private const int SpareRounds = 50;
    private const int RoundsPerWeight = 10;

    private readonly SquaredLoss loss;
    private readonly Region region;
    private readonly double[] weights;
    private readonly int[] allowed;
    private readonly List<int> free;
    private readonly ThinQr qr = new();
    private double work;

    private FineDescent(SquaredLoss loss, Region region, double[] start)
    {
        this.loss = loss;
        this.region = region;
        weights = [.. start];
        allowed = region.SupportAmong(start.Length);
        free = [.. allowed.Where(j => Room(j, -1) > 0 && Room(j, 1) > 0)];
        if (free.Count == 0)
        {
            free.Add(allowed.MaxBy(j => Room(j, -1)));
        }
    }

    /// <summary>Whether a mean squared residual lies between what the two methods resolve.</summary>
    public static bool IsNeeded(double risk, double meanLength) =>
        Math.Sqrt(risk) < Resolved * meanLength && Math.Sqrt(risk) > Rounding * meanLength;

    /// <summary>Weights of a lower risk within the region's bounds and rows, or null.</summary>
    public static double[]? Improve(SquaredLoss loss, Region region, double[] start, CancellationToken cancellation)
    {
        var descent = new FineDescent(loss, region, start);
        descent.Run(cancellation);
        bool isLower = loss.Value(descent.weights) < (1 - Resolved) * loss.Value(start);
        return isLower && region.Rows?.AreMetBy(descent.weights) != false ? descent.weights : null;
    }

    private void Run(CancellationToken cancellation)
    {
        // A newcomer that did not stay owed its slope to rounding. It waits until another has made progress.
        HashSet<int> refused = [];
        int newcomer = -1;
        for (int rounds = SpareRounds + (RoundsPerWeight * free.Count); rounds > 0; rounds--)
        {
            double[] before = [.. weights];
            if (cancellation.IsCancellationRequested || StepToFaceMinimum() is not { } residual)
            {
                return;
            }

            if (newcomer >= 0 && weights[newcomer] != before[newcomer])
            {
                refused.Clear();
            }

            refused.Add(newcomer);
            if ((newcomer = Steepest(residual, refused)) < 0)
            {
                return;
            }

            free.Add(newcomer);
        }
    }

    /// <summary>Returns the residual there, or null if the work has run out.</summary>
    private double[]? StepToFaceMinimum()
    {
        while ((work += 4.0 * loss.Rows * free.Count * free.Count) <= MostWork)
        {
            if (Factor() is >= 0 and var dependent)
            {
                free.RemoveAt(dependent);
                continue;
            }

            double[] residual = [.. loss.Response.Span];
            Vectors.AddScaled(-1, loss.Design.Combine(weights), residual);
            var step = new double[free.Count];
            qr.Project(residual, step.AsSpan(1));
            qr.Solve(step.AsSpan(1));
            step[0] = -Vectors.Sum(step);
            if (Move(step) is not (>= 0 and var blocker))
            {
                return residual;
            }

            free.RemoveAt(blocker);
        }

        return null;
    }

    /// <summary>Returns the position of a column that depends on those before it, or −1.</summary>
    private int Factor()
    {
        // The shortest column goes first, since the others lose least of their digits to it.
        int shortest = free.IndexOf(free.MinBy(Length));
        (free[0], free[shortest]) = (free[shortest], free[0]);
        qr.Start(loss.Rows, free.Count);
        for (int position = 1; position < free.Count; position++)
        {
            var difference = qr.Column(position - 1);
            loss.Design.Column(free[position]).CopyTo(difference);
            Vectors.AddScaled(-1, loss.Design.Column(free[0]), difference);
            qr.Take(position - 1);
            if (qr.Pivot(position - 1) <= Rounding * Length(free[position]))
            {
                return position;
            }
        }

        return -1;
    }

    /// <summary>
    /// Goes as far as the bounds allow, and returns the position of the weight that stopped it, or −1.
    /// </summary>
    private int Move(double[] step)
    {
        double share = 1;
        int blocker = -1;
        foreach (int position in Vectors.Support(step))
        {
            double reach = Room(free[position], step[position]) / Math.Abs(step[position]);
            (share, blocker) = reach < share ? (reach, position) : (share, blocker);
        }

        foreach (var (position, j) in free.Index())
        {
            double moved = Math.Clamp(weights[j] + (share * step[position]), region.LowerOf(j), region.UpperOf(j));
            weights[j] = position == blocker ? Bound(j, step[position]) : moved;
        }

        return blocker;
    }

    /// <summary>The held component that most wants to move, or −1. The residual has no part along the face.</summary>
    private int Steepest(double[] residual, HashSet<int> refused)
    {
        work += (double)loss.Rows * allowed.Length;
        double level = Vectors.Dot(loss.Design.Column(free[0]), residual);
        double steepest = Rounding * Vectors.Norm(residual);
        int best = -1;
        foreach (int j in allowed.Except(free).Except(refused))
        {
            double pull = Vectors.Dot(loss.Design.Column(j), residual) - level;
            double slope = Math.Abs(pull) / (Length(j) + Length(free[0]));
            (steepest, best) = slope > steepest && Room(j, pull) > 0 ? (slope, j) : (steepest, best);
        }

        return best;
    }

    private double Length(int component) => Math.Sqrt(loss.Design.SquaredNorms[component]);

    private double Bound(int component, double direction) =>
        direction < 0 ? region.LowerOf(component) : region.UpperOf(component);

    private double Room(int component, double direction) => Math.Abs(Bound(component, direction) - weights[component]);
}
