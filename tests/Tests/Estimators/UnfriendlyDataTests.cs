namespace SparseSimplex.Tests.Estimators;

/// <summary>Every estimator and loss on unfriendly data, against exact arithmetic, linear programs and plain formulas.</summary>
public sealed class UnfriendlyDataTests
{
    private static readonly int Seeds = Repository.Seeds(usually: 3);

    /// <summary>These end with the least risk on their own support.</summary>
    private static readonly string[] WithoutRefit = ["feasible", "l1-normalized"];

    public static TheoryData<string, string> Quadratics => Cases("squared", "portfolio", "quadratic");

    public static TheoryData<string, string> Likelihoods => Cases("mixture", "logistic");

    public static TheoryData<string, string> All => Cases("squared", "portfolio", "quadratic", "mixture", "logistic");

    [Theory]
    [MemberData(nameof(Quadratics))]
    public void Every_answer_agrees_with_exact_arithmetic(string type, string kind) => ForEachSeed(Seeds, random =>
        {
            var loss = Unfriendly.Loss(type, kind, random, random.Next(4, 25), random.Next(3, 7));
            var exact = new ExactQuadratic(loss);
            double lowest = exact.Minimum();
            foreach (var fit in Fits(new VectorProblem(loss)))
            {
                double[] weights = fit.Weights.ToArray();
                double risk = exact.Risk(weights),
                    rounding = Rounding(loss, weights) + (1e-9 * Math.Abs(risk));
                string seen =
                    $"{fit.Estimator}: {fit.Status} at {risk} with gap {fit.Gap}, where the lowest is {lowest}.";
                Assert.True(Math.Abs(fit.Objective - risk) <= rounding, $"{seen} It reports {fit.Objective}.");
                Assert.True(risk - lowest <= (fit.Status == FitStatus.Optimal ? 0 : fit.Gap) + rounding, seen);
                Assert.True(
                    fit.Estimator == "erm" ? fit.Status == FitStatus.Optimal : fit.Status != FitStatus.Limit,
                    seen
                );
                Assert.True(
                    WithoutRefit.Contains(fit.Estimator) || risk <= exact.Minimum(fit.Estimate.Support()) + rounding,
                    $"{seen} It is no refit."
                );
                bool isFar = type == "squared" && risk > (4.01 * lowest) + (1000 * rounding);
                Assert.True(
                    !isFar || fit.Notes.Any(note => note.Contains("far worse than erm")),
                    $"{seen} It has no warning."
                );
            }
        });

    [Theory]
    [MemberData(nameof(Likelihoods))]
    public void No_likelihood_can_be_improved_by_plain_means(string type, string kind) => ForEachSeed(Seeds, random =>
        {
            var loss = Unfriendly.Loss(type, kind, random, random.Next(8, 50), random.Next(3, 9));
            var fits = Fits(new VectorProblem(loss)).ToList();
            var erm = fits.Single(fit => fit.Estimator == "erm");
            foreach (var fit in fits)
            {
                double[] weights = fit.Weights.ToArray();
                int[] allowed = fit == erm ? [.. Enumerable.Range(0, weights.Length)] : fit.Estimate.Support();
                double gain = WithoutRefit.Contains(fit.Estimator) ? 0 : PairwiseGain(loss, weights, allowed),
                    slack = Rounding(loss, weights) + (1e-9 * Math.Abs(fit.Objective));
                string seen =
                    $"{fit.Estimator}: {fit.Status} at {fit.Objective} with gap {fit.Gap}, where erm has {erm.Objective} and a pair gains {gain}.";
                Assert.True(gain <= slack, seen);
                Assert.True(
                    fit.Objective - erm.Objective >= -slack && fit.Objective - erm.Objective <= fit.Gap + slack,
                    seen
                );

                // At log-odds of a million, rounding can keep pilanci from proving its global minimum, which it then says.
                Assert.True(fit.Status != FitStatus.Limit || (type, fit.Estimator) is ("logistic", "pilanci"), seen);
            }
        });

    [Theory]
    [MemberData(nameof(All))]
    public void A_larger_minimum_cannot_be_improved_by_any_pair_with_or_without_a_cap(string type, string kind) =>
        ForEachSeed(2 * Seeds, random =>
        {
            var loss = Unfriendly.Loss(type, kind, random, random.Next(10, 60), random.Next(8, 30));
            double cap = random.Next(2) == 0 ? 1 : 0.3;
            var fit = new VectorProblem(loss) { Limits = new() { MaxWeight = cap } }.Fit();
            double[] weights = fit.Weights.ToArray();
            double gain = PairwiseGain(loss, weights, [.. Enumerable.Range(0, weights.Length)], cap),
                slack = Rounding(loss, weights) + (1e-9 * Math.Abs(fit.Objective));
            string seen = $"Cap {cap}: {fit.Status} at {fit.Objective} with gap {fit.Gap}, and a pair gains {gain}.";
            Assert.True(gain <= slack, seen);

            // Log-odds of a billion leave doubles too few digits for a proof.
            Assert.True(
                fit.Status == FitStatus.Optimal
                    || (type == "logistic" && fit.Status == FitStatus.Stationary && fit.Notes.Count > 0),
                seen
            );
            Assert.True(
                fit.Status != FitStatus.Optimal || fit.Gap <= (1e-9 * Math.Abs(fit.Objective)) + (1000 * slack),
                seen
            );
        });

    [Theory]
    [MemberData(nameof(All))]
    public void A_fit_that_is_cancelled_at_any_moment_is_feasible_and_either_says_so_or_is_complete(
        string type,
        string kind
    ) => ForEachSeed(1, random =>
        {
            var problem = new VectorProblem(Unfriendly.Loss(type, kind, random, 20, 12))
            {
                Limits = new() { MaxWeight = 0.6, MaxNonzero = random.Next(2) == 0 ? 3 : null },
            };
            foreach (var whole in Fits(problem))
            {
                foreach (double share in (double[])[0, random.NextDouble()])
                {
                    try
                    {
                        var cut = Hosts.Default.Fit(
                            problem,
                            whole.Estimator,
                            new FitOptions
                            {
                                TimeLimit = share * whole.Elapsed,
                                Cancellation = new(canceled: share == 0),
                            }
                        );
                        bool isComplete =
                            Math.Abs(cut.Objective - whole.Objective)
                            <= Rounding(problem.Loss, whole.Weights.ToArray()) + (1e-9 * Math.Abs(whole.Objective));
                        Assert.True(
                            isComplete || cut.Notes.Any(note => note.Contains("stopped at a limit")),
                            $"{cut.Estimator}: {cut.Status} at {cut.Objective}, not {whole.Objective}."
                        );
                    }
                    catch (DeclinedException)
                        when (whole.Estimator is "erm" or "feasible" or "l1-normalized" || type == "mixture")
                    {
                        // These meet the limits only by luck, and a few components may leave some observation impossible.
                    }
                }
            }
        });

    private static TheoryData<string, string> Cases(params string[] types) =>
        [.. types.SelectMany(type => Unfriendly.Kinds.Select(kind => (type, kind)))];

    private static void ForEachSeed(int count, Action<Random> test) =>
        Assert.All(Enumerable.Range(0, count), seed => test(new Random(seed)));

    private static IEnumerable<FitResult> Fits(VectorProblem problem)
    {
        // The first-order baselines promise no exact answer, and have tests of their own.
        foreach (
            string id in Hosts
                .Default.Catalog.For(problem)
                .Select(estimator => estimator.Id)
                .Except(["apg", "frank-wolfe"])
        )
        {
            FitResult fit;
            try
            {
                fit = problem.Fit(id);
            }
            catch (DeclinedException)
                when (id is "oracle" or "group" or "envelope" or "neg-l2-dantzig" or "feasible" or "l1-normalized"
                    || problem.Limits.MaxNonzero > 0
                )
            {
                continue;
            }

            yield return fit;
        }
    }

    /// <summary>How far doubles can miss the risk: a small multiple of the precision times the terms that cancel in it.</summary>
    private static double Rounding(Loss loss, double[] weights)
    {
        double Mean(Func<int, int, double> entry) =>
            weights
                .Select(
                    (weight, j) =>
                        weight == 0
                            ? 0
                            : weight * Math.Sqrt(Enumerable.Range(0, loss.Rows).Average(i => Math.Pow(entry(i, j), 2)))
                )
                .Sum();
        return 1e-14
            * loss switch
            {
                SquaredLoss squared => Math.Pow(Mean((i, j) => squared.Design[i, j] - squared.Response.Span[i]), 2),
                MeanVarianceLoss portfolio => Math.Pow(
                    Mean((i, j) => portfolio.Returns[i, j] - portfolio.Means.Span[j]),
                    2
                ) + (Mean((i, j) => portfolio.Returns[i, j]) * portfolio.Tau),
                QuadraticLoss quadratic => Math.Pow(Mean((_, j) => Math.Sqrt(quadratic.Quadratic[j, j])), 2)
                    + Mean((_, j) => quadratic.Linear.Span[j]),
                LogisticLoss logistic => 100 * (1 + Mean((i, j) => logistic.Design[i, j])),
                _ => 100,
            };
    }

    /// <summary>The most that moving weight from one component to another gains, over amounts from all of it down to 1e-40.</summary>
    private static double PairwiseGain(Loss loss, double[] weights, int[] allowed, double cap = 1)
    {
        double risk = loss.Value(weights),
            best = risk;
        foreach (
            var (from, to) in allowed
                .Where(j => weights[j] > 0)
                .SelectMany(from => allowed.Where(to => to != from).Select(to => (from, to)))
        )
        {
            double[] moved = [.. weights];
            for (
                double amount = Math.Min(weights[from], cap - weights[to]);
                amount > 1e-40;
                amount /= amount > 1e-14 ? 8 : 1000
            )
            {
                moved[from] = weights[from] - amount;
                moved[to] = weights[to] + amount;
                best = Math.Min(best, loss.Value(moved));
            }
        }

        return risk - best;
    }
}
