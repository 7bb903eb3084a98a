using SparseSimplex.Files.Tables;

namespace SparseSimplex.Jobs.Control;

/// <summary>Treats donors as if they had been treated, and compares their gaps with the real one.</summary>
internal sealed class PlaceboTest
{
    /// <summary>Of the groups that could stand for several treated units, at most so many are drawn.</summary>
    private const int MostGroups = 200;

    private readonly Panel panel;

    private PlaceboTest(Panel panel, double[][] gaps)
    {
        this.panel = panel;
        Gaps = gaps;
    }

    /// <summary>Those of each placebo, when it is fitted from the other donors.</summary>
    public double[][] Gaps { get; }

    /// <summary>The deviation of the placebos' effects.</summary>
    public double StandardError =>
        Series.Deviation(Array.ConvertAll(Gaps, Effect)) * Math.Sqrt(1 - (1.0 / Gaps.Length));

    /// <summary>Null, with a note, if there are too few donors or the estimator cannot fit them all.</summary>
    public static PlaceboTest? Run(Panel panel, Method method, FollowUp followUp)
    {
        var (treated, donors) = panel.Cast;
        if (donors.Length - treated.Length < method.FewestDonors)
        {
            followUp.Note(
                $"There is no placebo test, which needs at least {treated.Length + method.FewestDonors} donors."
            );
            return null;
        }

        int[][] groups = Groups(donors, treated.Length, followUp.Seed);
        var gaps = new double[groups.Length][];
        try
        {
            followUp.Repeat("placebo", groups.Length, i =>
            {
                var cast = new Cast(groups[i], [.. donors.Except(groups[i])]);
                var solution = followUp.Solve(fitter => method.Solve(fitter, cast, () => method.Pose(cast)));
                gaps[i] = method.Describe(cast, solution.Fit.Weights.Span).Gaps;
            });
            return new PlaceboTest(panel, gaps);
        }
        catch (Exception refusal) when (refusal is DeclinedException or InvalidInputException)
        {
            followUp.Note($"There is no placebo test, since a donor could not be fitted: {refusal.Message}");
            return null;
        }
    }

    /// <summary>The share of all whose effect is at least as far from zero as the treated one's.</summary>
    public double PValueOfEffect(double[] treated) =>
        Share(gaps => Math.Abs(Effect(gaps)) >= Math.Abs(Effect(treated)) - panel.Rounding);

    /// <summary>
    /// The share of all whose squared gap grows at the treatment at least as much as the treated one's.
    /// </summary>
    public double PValueOfGrowth(double[] treated, Action<string> note)
    {
        double growth = Growth(treated);
        int unbounded = Gaps.Count(gaps => double.IsInfinity(Growth(gaps)));
        if (double.IsInfinity(growth))
        {
            note(
                "The treated unit is matched exactly before the treatment, so any later gap grows without bound. The p-value says little: it only counts the units of which that is true."
            );
        }
        else if (unbounded > 0)
        {
            note(
                $"{unbounded} of the {Gaps.Length} placebos are matched exactly before the treatment, so their gaps grow without bound. That raises the p-value."
            );
        }

        return Share(gaps => Growth(gaps) >= growth);
    }

    /// <summary>
    /// All sets of so many donors, or else distinct random ones. A mean varies less than one unit does.
    /// </summary>
    private static int[][] Groups(int[] donors, int size, int seed)
    {
        if (size == 1)
        {
            return [.. donors.Select(int[] (donor) => [donor])];
        }

        double possible = Enumerable.Range(0, size).Aggregate(1.0, (count, k) => count * (donors.Length - k) / (k + 1));
        var random = new Random(seed);
        int[] order = [.. donors];
        SortedDictionary<string, int[]> groups = new(StringComparer.Ordinal);
        while (groups.Count < Math.Min(MostGroups, Math.Round(possible)))
        {
            random.Shuffle(order);
            int[] group = [.. order.Take(size).Order()];
            groups[string.Join(' ', group)] = group;
        }

        return [.. groups.Values];
    }

    private double Share(Func<double[], bool> isAsExtreme) => (1.0 + Gaps.Count(isAsExtreme)) / (1 + Gaps.Length);

    private double Effect(double[] gaps) => gaps[panel.Before..].Average();

    // A gap that stays zero, as between twins, keeps its size.
    private double Growth(double[] gaps)
    {
        double earlier = MeanSquare(gaps[..panel.Before]);
        double later = MeanSquare(gaps[panel.Before..]);
        return earlier == 0 && later == 0 ? 1 : later / earlier;
    }

    private double MeanSquare(double[] gaps) =>
        gaps.Any(gap => Math.Abs(gap) > panel.Rounding) ? gaps.Average(gap => gap * gap) : 0;
}
