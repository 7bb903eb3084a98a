using SparseSimplex.Files;
using SparseSimplex.Files.Tables;
using static System.FormattableString;

namespace SparseSimplex.Jobs.Portfolio;

/// <summary>What a user holds today, as shares of the whole.</summary>
/// <param name="Weights">The share of each asset.</param>
/// <param name="Others">Holdings that are none of those assets, and so must be sold.</param>
internal sealed record Holdings(double[] Weights, IReadOnlyList<(string Name, double Weight)> Others)
{
    /// <summary>A sum that is further from one than this is no rounding, and gets a note.</summary>
    private const double Rounding = 1e-6;

    /// <summary>A row whose amount is that of all others, to this share, is their total.</summary>
    private const double TotalRounding = 1e-3;

    // Parts of a column's heading: those that mark the holdings, the surest first; and those that rule it out.
    private static readonly string[] AmountWords = ["WEIGHT", "VAL", "AMOUNT"];
    private static readonly string[] OtherWords = ["COST", "GAIN", "CHANGE", "BOOK", "PURCHASE", "TARGET"];
    private static readonly string[] CountWords = ["SHARES", "QUANTITY", "QTY", "UNITS", "POSITION"];

    public static Holdings Read(DataSource source, IReadOnlyList<string> assets, ReadOptions options)
    {
        var table = TableReader.Read(source, options);
        var find = Naming.Lookup(assets);
        var entries = Cells(table, assets, find, options)
            .Select(entry => (entry.Name, Amount: Amount(table, entry.Cell, isAsset: find(entry.Name) >= 0)))
            .Where(entry => entry.Amount is > 0 or < 0)
            .ToList();
        double sum = entries.Sum(entry => entry.Amount);
        // Named values have no such row, and neither have shares that already sum to a whole.
        bool mayEndInSum =
            entries.Count > 2
            && table.Labels is null
            && Math.Min(Math.Abs(sum - 1), Math.Abs((sum / 100) - 1)) > TotalRounding
            && !entries[^1].Name.Contains("cash", StringComparison.OrdinalIgnoreCase);
        bool IsTotal(string name, double amount) =>
            name.Length == 0
            || name.Contains("total", StringComparison.OrdinalIgnoreCase)
            || (mayEndInSum && name == entries[^1].Name && Math.Abs((2 * amount) - sum) <= TotalRounding * amount);
        var left = entries.FindAll(entry =>
            find(entry.Name) < 0
            && (entry.Amount < 0 || IsTotal(entry.Name, entry.Amount))
            && !options.Kept.Claim(entry.Name)
        );
        if (left.Count > 0)
        {
            options.Note(
                $"{table.Source}: left out as a total or a debt: {Naming.List(left.Select(entry => $"'{entry.Name}'"))}. For a holding, give its name to --keep."
            );
        }

        entries.RemoveAll(entry => entry.Amount < 0 || left.Contains(entry));
        double total = entries.Sum(entry => entry.Amount);
        if (!(total > 0))
        {
            throw new InvalidInputException($"{table.Source} holds nothing: all its amounts are zero or empty.");
        }

        if (Math.Abs(total - 1) > Rounding)
        {
            options.Note(
                Invariant($"{table.Source}: the holdings sum to {total:G8}, and were taken as shares of that.")
            );
        }

        var weights = new double[assets.Count];
        List<(string Name, double Weight)> others = [];
        foreach (var lots in entries.GroupBy(entry => find(entry.Name) is >= 0 and var j ? assets[j] : entry.Name))
        {
            double weight = lots.Sum(lot => lot.Amount) / total;
            if (lots.Count() > 1)
            {
                options.Note($"{table.Source}: the rows of {lots.Key} were added up.");
            }

            if (find(lots.Key) is >= 0 and var asset)
            {
                weights[asset] = weight;
            }
            else
            {
                others.Add((lots.Key, weight));
            }
        }

        if (others.Count > 0)
        {
            options.Warn(
                $"{table.Source}: {Naming.List(others.Select(other => other.Name))} is not among the assets, so all of it is sold. If that is not meant, check the spelling."
            );
        }

        return new Holdings(weights, others);
    }

    /// <summary>What it takes to get to some weights, with the largest trade first.</summary>
    public Trade[] TradesTo(double[] target, IReadOnlyList<string> assets) =>
        [
            .. assets
                .Select((name, j) => new Trade(name, Weights[j], target[j]))
                .Concat(Others.Select(other => new Trade(other.Name, other.Weight, 0)))
                .Where(trade => Math.Abs(trade.Change) > Trade.Dust)
                .OrderByDescending(trade => Math.Abs(trade.Change)),
        ];

    private static double Amount(Table table, CellAddress cell, bool isAsset)
    {
        double amount = table.Column(cell.Column)[cell.Row];
        string text = table.Text(cell.Row, cell.Column);
        if (
            text.Trim().Length == 0
            || (!isAsset && !double.IsInfinity(amount))
            || amount is >= 0 and < double.PositiveInfinity
        )
        {
            return amount;
        }

        string fault =
            amount < 0 ? "a holding cannot be negative, since there are no short positions" : $"'{text}' is no amount";
        throw new InvalidInputException($"{table.Place(cell.Row, cell.Column)}: {fault}.");
    }

    /// <summary>
    /// The names may be a header over one row, or a column. Without any, the order is that of the assets.
    /// </summary>
    private static IEnumerable<(string Name, CellAddress Cell)> Cells(
        Table table,
        IReadOnlyList<string> assets,
        Func<string, int> find,
        ReadOptions options
    )
    {
        var rows = Enumerable.Range(0, table.Rows);
        var columns = Enumerable.Range(0, table.Columns);
        if (table is { Rows: 1, Header: { } header } && header.Any(name => find(name) >= 0))
        {
            return columns
                .Where(column => find(header[column]) >= 0 || (header[column].Length > 0 && table.HasNumbers(column)))
                .Select(column => (header[column], new CellAddress(0, column)));
        }

        if (table.Labels is { } labels && table.Columns == 1)
        {
            return rows.Select(row => (labels.Text(row), new CellAddress(row, 0)));
        }

        if (
            Math.Min(table.Rows, table.Columns) == 1
            && table.Values.Length == assets.Count
            && !columns.Any(table.HasText)
        )
        {
            return assets.Select(
                (name, j) => (name, table.Columns == 1 ? new CellAddress(j, 0) : new CellAddress(0, j))
            );
        }

        int Matches(int column) => rows.Count(row => find(table.Text(row, column).Trim()) >= 0);
        int names = columns.MaxBy(Matches);
        if (Matches(names) == 0)
        {
            throw new InvalidInputException(
                $"{table.Source} names none of the assets, which are {Naming.List(assets)}. --holdings takes a column of names and one of weights."
            );
        }

        int amounts = AmountColumn(table, names, options);
        return rows.Select(row => (table.Text(row, names).Trim(), new CellAddress(row, amounts)));
    }

    private static int AmountColumn(Table table, int names, ReadOptions options)
    {
        int[] numeric =
        [
            .. Enumerable
                .Range(0, table.Columns)
                .Where(column => column != names && table.HasNumbers(column) && table.Header?[column] is not ""),
        ];
        if (Array.FindIndex(numeric, column => options.Kept.Claim(table.Name(column))) is >= 0 and var kept)
        {
            return numeric[kept];
        }

        bool Says(int column, params string[] words) =>
            words.Any(word => table.Name(column).Contains(word, StringComparison.OrdinalIgnoreCase));
        var marked = AmountWords.Select(word =>
            Array.FindAll(numeric, column => Says(column, word) && !Says(column, OtherWords))
        );
        if ((marked.FirstOrDefault(columns => columns.Length > 0) ?? numeric) is not [var only])
        {
            throw new InvalidInputException(
                $"{table.Source} needs one column of weights or values, and has numbers in: {Naming.List(numeric.Select(table.Name).DefaultIfEmpty("none"))}. Name it with --keep."
            );
        }

        if (Says(only, CountWords) && !Says(only, AmountWords))
        {
            throw new InvalidInputException(
                $"{table.Source}: the column {table.Name(only)} counts shares, and --holdings takes their weights or values. If it holds those, give --keep {Naming.Typed(table.Name(only))}."
            );
        }

        return only;
    }
}
