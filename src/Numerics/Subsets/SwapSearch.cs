using SparseSimplex.Numerics.Quadratic;
using SparseSimplex.Numerics.Simplex;

namespace SparseSimplex.Numerics.Subsets;

/// <summary>
/// An iterated local search for a quadratic under a count and a floor. It makes the best addition or swap until none
/// helps. Then it throws some members out, lets others take their places, and keeps the result if that is better.
/// </summary>
internal sealed class SwapSearch
{
    /// <summary>A merit must rise by this share to count as higher, so that the search cannot cycle.</summary>
    private const double Rounding = 1e-10;

    /// <summary>So many of the best newcomers are examined for one under which all weights stay positive.</summary>
    private const int Tries = 6;

    /// <summary>The sums are computed anew after so many rounds, which clears their drift.</summary>
    private const int RoundsPerRebuild = 32;

    /// <summary>A round throws out from two members up to four, or up to one in so many.</summary>
    private const int FewestThrown = 2;
    private const int UsualThrown = 4;
    private const int MembersPerThrown = 3;

    /// <summary>The next round may start from a support whose merit is up to this share lower.</summary>
    private const double Leeway = 0.02;

    /// <summary>Beside the minimiser's components, only so many others take part.</summary>
    private const int Outsiders = 600;

    private readonly SweptSupport support;
    private readonly int[] pool;
    private readonly int[][] starts;
    private readonly int places;

    // The pool begins with so many components of the minimiser, the largest first.
    private readonly int leaders;
    private readonly Random random = new(0);
    private readonly HashSet<long> visited = [];
    private long scansLeft;
    private bool isLastChosen;

    public SwapSearch(VectorProblem problem, Estimate minimiser, int[][] starts, long scans, ILinearAlgebra algebra)
    {
        places = Math.Min(problem.Limits.MostNonzero, problem.Components);
        var model = QuadraticModel.Of(problem.Loss, [], sumsToOne: true, algebra);
        int[] ranked = minimiser.RankedSupport();
        pool = Pool(problem, model, minimiser, [.. ranked.Union(starts.SelectMany(start => start))]);
        leaders = ranked.Length;
        this.starts =
        [
            .. starts.Select(start => Array.ConvertAll(start, j => Array.IndexOf(pool, j))),
            [.. Enumerable.Range(0, Math.Min(places, leaders))],
        ];
        scansLeft = scans;
        double[]? excesses = problem.Floor is { } floor
            ? Array.ConvertAll(pool, j => floor.Values.Span[j] - floor.Minimum)
            : null;
        support = new SweptSupport(new VertexForm(model, pool, problem.Risk(minimiser)), places, excesses);
    }

    public static bool Suits(VectorProblem problem) =>
        problem
            is {
                Loss: SquaredLoss or MeanVarianceLoss or QuadraticLoss,
                Limits: { IsUniform: true, MaxWeight: 1, MinWeight: 0 }
            };

    /// <summary>The best support that was found, or an empty one.</summary>
    public int[] Run(CancellationToken cancellation)
    {
        int[] best = [];
        double highest = 0;
        int[] current = [];
        double level = 0;
        void Keep()
        {
            if (support.Merit > level * (1 - (Leeway * random.NextDouble())) && support.MostNegative() < 0)
            {
                current = [.. support.Members];
                level = support.Merit;
            }

            if (level > highest * (1 + Rounding))
            {
                best = current;
                highest = level;
            }
        }

        foreach (int[] start in starts)
        {
            support.Clear();
            MoveTo(start);
            Climb();
            Keep();
        }

        for (int round = 1; scansLeft > 0 && current.Length > 0 && !cancellation.IsCancellationRequested; round++)
        {
            if (round % RoundsPerRebuild == 0)
            {
                support.Clear();
            }

            Perturb(current, round);
            Climb();
            Keep();
        }

        return Array.ConvertAll(best, member => pool[member]);
    }

    /// <summary>Some components, and then those that are nearest to entering the minimiser.</summary>
    private static int[] Pool(VectorProblem problem, QuadraticModel model, Estimate minimiser, int[] first)
    {
        if (model.Size <= Outsiders)
        {
            return [.. first, .. Enumerable.Range(0, model.Size).Where(j => !first.Contains(j))];
        }

        var gradient = new double[model.Size];
        model.Evaluate(minimiser.Weights.Span, [], gradient);
        Vectors.AddScaled(-(minimiser.RowPrices?[0] ?? 0), (problem.Floor?.Values ?? default).Span, gradient);
        Array.ForEach(first, j => gradient[j] = double.PositiveInfinity);
        var nearest = new Shortlist();
        nearest.Reset(Outsiders);
        for (int j = 0; j < gradient.Length; j++)
        {
            if (double.IsFinite(gradient[j]))
            {
                nearest.Offer(j, -gradient[j]);
            }
        }

        return [.. first, .. nearest.Best()];
    }

    private void MoveTo(int[] wanted)
    {
        int staying = 0;
        foreach (int member in support.Members)
        {
            staying += wanted.Contains(member) ? 1 : 0;
        }

        if (2 * staying < support.Members.Length)
        {
            support.Clear();
        }

        for (int place = support.Members.Length - 1; place >= 0; place--)
        {
            if (!wanted.Contains(support.Members[place]))
            {
                support.RemoveAt(place);
            }
        }

        foreach (int component in wanted)
        {
            _ = support.Members.Contains(component) || support.TryAdd(component);
        }

        DropNegatives();
        isLastChosen = false;
    }

    private void DropNegatives()
    {
        while (support.Members.Length > 1 && support.MostNegative() is >= 0 and var place)
        {
            support.RemoveAt(place);
        }
    }

    /// <summary>
    /// Some members give way: to components of the minimiser, which lead elsewhere, and then to the best others.
    /// </summary>
    private void Perturb(int[] current, int round)
    {
        scansLeft--;
        int[] members = [.. current];
        random.Shuffle(members);
        int count = Math.Min(
            members.Length,
            random.Next(FewestThrown, Math.Max(UsualThrown, places / MembersPerThrown) + 1)
        );
        int[] thrown = members[..count];
        int guests = Math.Min(count - 1, Math.Max(2, count / 2));
        for (int k = 0; k < guests; k++)
        {
            members[count - 1 - k] = k == 0 ? round % leaders : random.Next(leaders);
        }

        MoveTo(members[(count - guests)..]);
        Array.ForEach(thrown, component => support.Bar(component, true));
        while (TryGrow()) { }

        Array.ForEach(thrown, component => support.Bar(component, false));
    }

    /// <summary>It stops early on a support that it has climbed from before.</summary>
    private void Climb()
    {
        // The newest member stands last, and is the best for its place already.
        int place = 0;
        for (bool hasMoved = true; hasMoved && visited.Add(Fingerprint()); )
        {
            hasMoved = TryGrow();
            int count = support.Members.Length - (isLastChosen ? 1 : 0);
            for (int tried = 0; tried < count && !hasMoved; tried++)
            {
                place = (place + 1) % count;
                hasMoved = TrySwap(place);
            }
        }
    }

    private long Fingerprint()
    {
        long sum = 0;
        foreach (int member in support.Members)
        {
            // Any scrambling will do: two supports that collide only cost a climb.
            long scrambled = (member + 1) * 0x2545F4914F6CDD1D;
            sum += scrambled ^ (scrambled >>> 29);
        }

        return sum;
    }

    private bool TryGrow()
    {
        if (support.Members.Length == places)
        {
            return false;
        }

        scansLeft--;
        return support.BestNewcomer(-1, support.Merit * (1 + Rounding), Tries) is var (component, _)
            && (isLastChosen = support.TryAdd(component));
    }

    private bool TrySwap(int place)
    {
        scansLeft--;
        double before = support.Merit;
        if (
            place >= support.Members.Length
            || support.BestNewcomer(place, before * (1 + Rounding), Tries) is not var (component, _)
        )
        {
            return false;
        }

        support.RemoveAt(place);
        isLastChosen = support.TryAdd(component);
        return isLastChosen && support.Merit > before;
    }
}
