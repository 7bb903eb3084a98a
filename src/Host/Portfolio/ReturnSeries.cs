using SparseSimplex.Formats;
using SparseSimplex.Jobs;
using SparseSimplex.Tables;

namespace SparseSimplex.Portfolio;

/// <summary>What a portfolio's file holds, and which returns to take from it.</summary>
/// <param name="HoldsReturns">The file has returns, to use as they are.</param>
/// <param name="Logarithmic">The returns are logarithms of price ratios.</param>
internal readonly record struct SeriesKind(bool HoldsReturns, bool Logarithmic);

/// <summary>Reads prices or returns, oldest first.</summary>
internal static class ReturnSeries
{
    public static Frame Read(string path, SeriesKind kind, string? track, JobOptions options)
    {
        var frame = new FrameBuilder(TableReader.Read(path, options.Read), options.Read)
        {
            Ignored = options.Ignored,
            Required = track is null ? null : (track, "--track"),
            Gap = kind.HoldsReturns ? null : (price => price == 0, "a price of 0"),
        }.Build();
        var returns = kind.HoldsReturns ? frame.Values.Span : [];
        if (Vectors.Dot(returns, returns) > returns.Length)
        {
            options.Read.Note($"{path}: its typical return is over 100%. If it holds prices, leave out --returns. If it holds percentages, so do the figures, --tau and --min-return.");
        }

        return frame;
    }

    public static Observations Returns(Frame frame, SeriesKind kind)
    {
        if (kind.HoldsReturns)
        {
            return new Observations(frame.Rows, frame.Values);
        }

        int periods = frame.Rows > 1 ? frame.Rows - 1 : throw new InvalidInputException($"{frame.Source} has one row of prices, and a return needs two.");
        var returns = GC.AllocateUninitializedArray<double>(periods * frame.Columns);
        for (int asset = 0; asset < frame.Columns; asset++)
        {
            var prices = frame.Column(asset).Span;
            for (int row = 0; row <= periods; row++)
            {
                if (prices[row] < 0)
                {
                    throw new InvalidInputException(FormattableString.Invariant(
                        $"{frame.Place(row, asset)}: a price cannot be {prices[row]}. If the file holds returns, give --returns."));
                }

                if (row > 0)
                {
                    returns[(asset * periods) + row - 1] = kind.Logarithmic ? Math.Log(prices[row] / prices[row - 1]) : (prices[row] - prices[row - 1]) / prices[row - 1];
                }
            }
        }

        return new Observations(periods, returns);
    }
}
