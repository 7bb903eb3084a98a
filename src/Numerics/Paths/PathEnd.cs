namespace SparseSimplex.Numerics.Paths;

/// <summary>
/// Tells when a path of ever fewer weights has left RIC's choice behind. A later point could win only by fitting
/// far better than the present one does with more weights.
/// </summary>
internal sealed class PathEnd(Problem problem, double variance, Refitter refitter)
{
    /// <summary>
    /// The present risk, without its price, must pass the best criterion by the price of so many weights.
    /// </summary>
    private const double Margin = 2;

    private Candidate? last;
    private double price;
    private double best = double.PositiveInfinity;
    private int bestSize;

    public bool IsReachedAt(Candidate point)
    {
        bool isNew = last is null || !point.SpansTheSameAs(last);
        price = last is null ? RiskInflation.Price(problem, variance, [point]) : price;
        last = point;
        if (!isNew)
        {
            return false;
        }

        double risk = refitter.OwnRisk(point);
        double criterion = risk + RiskInflation.Charge(problem, price, point);
        if (criterion < best)
        {
            best = criterion;
            bestSize = point.Support.Length;
        }

        return point.Support.Length < bestSize && double.IsFinite(risk) && risk > best + (Margin * price);
    }
}
