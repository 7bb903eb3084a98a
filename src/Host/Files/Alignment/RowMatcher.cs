using SparseSimplex.Files.Tables;

namespace SparseSimplex.Files.Alignment;

/// <summary>The third step of reading: pairs the rows of two files by their names, dates or wavelengths.</summary>
internal sealed class RowMatcher(Side design, Side target, ReadOptions options)
{
    /// <summary>So many of each file's columns of labels are tried.</summary>
    private const int MostLabels = 6;

    private string OrByPosition =>
        design.Count == target.Count
            ? " If you know that their rows go together in order, give --pair-by position."
            : "";

    /// <summary>The rows that both share, or null where only their positions can pair them.</summary>
    public List<RowMatch>? Match()
    {
        if (options.PairsByPosition)
        {
            return null;
        }

        if (design.Labels is not null && target.Labels is not null && ByLabels() is { } matches)
        {
            return matches;
        }

        if (options.Pairing == Pairing.ByLabel)
        {
            throw new InvalidInputException(
                $"--pair-by label needs names, dates or wavelengths that {design.Source} and {target.Source} share, and they have none."
            );
        }

        if (
            design.Count == target.Count
            && design.Labels is { } ours
            && target.Labels is { } theirs
            && !IsPlainCount(ours)
            && !IsPlainCount(theirs)
        )
        {
            options.Note(
                $"{design.Source} labels its rows like '{ours.Text(0)}' and {target.Source} like '{theirs.Text(0)}', so they were paired by position."
            );
        }

        return null;
    }

    private static List<RowLabels> Chain(RowLabels? labels) =>
        labels is null ? [] : [.. Chain(labels.Fallback).Prepend(labels).Take(MostLabels)];

    /// <summary>Whether the labels only count from 0 or 1, as those of any table would.</summary>
    private static bool IsPlainCount(RowLabels labels) =>
        labels is { Kind: LabelKind.Counter or LabelKind.Number, Positions: [0 or 1, ..] }
        && Series.StepsByOne(labels.Positions);

    /// <summary>
    /// Whether some dates were moved off their written clock, and the others have no zone to move by.
    /// </summary>
    private static bool IsShifted(RowLabels dates, RowLabels others)
    {
        string clock = CellDates.WithoutZone(dates.Text(0));
        return clock != dates.Text(0)
            && !CellDates.HasZone(others.Text(0))
            && dates.Positions[0] != CellDates.Parse(clock, dayFirst: false)
            && dates.Positions[0] != CellDates.Parse(clock, dayFirst: true);
    }

    private List<RowMatch>? ByLabels()
    {
        var keys = new List<KeyPair>();
        foreach (var ours in Chain(design.Labels))
        {
            foreach (var theirs in Chain(target.Labels))
            {
                if (
                    (ours.Kind, theirs.Kind)
                    is
                        (LabelKind.Wavelength, LabelKind.Wavelength or LabelKind.Number)
                        or
                        (LabelKind.Number, LabelKind.Wavelength)
                )
                {
                    return new BandMatcher(
                        design with
                        {
                            Labels = ours,
                        },
                        target with
                        {
                            Labels = theirs,
                        },
                        options
                    ).Match();
                }

                if (!IsPlainCount(ours) || !IsPlainCount(theirs))
                {
                    keys.Add(KeyPair.Of(ours, theirs));
                }
            }
        }

        return Choose(keys) is { } chosen ? Pair(chosen) : null;
    }

    /// <summary>The labels that tell the rows apart in both files, alone or together.</summary>
    private KeyPair? Choose(List<KeyPair> keys)
    {
        // Counters that start again, and remarks under other headings, may agree by chance.
        static bool Counts(KeyPair pair) =>
            pair.Ours.Kind == LabelKind.Counter || pair.Theirs.Kind == LabelKind.Counter;
        static bool IsMeant(KeyPair pair) =>
            pair.AreUnique
            || (
                !Counts(pair) && (pair.AreAlike || Naming.Loose(pair.Ours.Heading) == Naming.Loose(pair.Theirs.Heading))
            );
        var related = keys.FindAll(pair => pair.AreMostlyShared && IsMeant(pair));
        var telling = related.Exists(pair => !Counts(pair)) ? related.FindAll(pair => !Counts(pair)) : related;
        var unique = telling
            .Where(pair => pair.AreUnique)
            .OrderByDescending(pair => pair.Shared)
            .ThenBy(pair => pair.Ours.IsRemark)
            .ThenBy(pair => pair.AreDates)
            .ToList();
        if (unique is [var best, ..])
        {
            if (unique.Find(pair => pair.Shared == best.Shared && !pair.Agrees(best)) is { } rival)
            {
                options.Warn(
                    $"{design.Source} and {target.Source} were paired by {best.Ours.Heading}. By {rival.Ours.Heading} other rows would go together; for that, delete the first."
                );
            }

            return best;
        }

        return telling.Count > 0
            ? telling
                .DistinctBy(pair => pair.Ours)
                .DistinctBy(pair => pair.Theirs)
                .Aggregate((all, next) => all.With(next))
            : keys.Find(pair => pair.AreAlike && IsMeant(pair));
    }

    private List<RowMatch> Pair(KeyPair keys)
    {
        if (keys.Period is { } period)
        {
            options.Note(
                $"{design.Source} and {target.Source} date their rows differently, so they were paired by {period}."
            );
        }

        if (keys.AreDates && (IsShifted(keys.Ours, keys.Theirs) || IsShifted(keys.Theirs, keys.Ours)))
        {
            options.Warn(
                $"Only one of {design.Source} and {target.Source} has time zones, so the other's times were taken as UTC. If they are local, give both a zone or neither."
            );
        }

        if (keys.Own.SequenceEqual(keys.Other))
        {
            return [.. target.WantedRows.Select(row => RowMatch.Of(row, row))];
        }

        if (keys.Shared == 0 || (keys.AreNumbers && !keys.AreMostlyShared))
        {
            throw new InvalidInputException(
                $"{design.Source} and {target.Source} have {(keys.Shared == 0 ? "no" : "hardly a")} {(keys.AreDates ? "date" : "row name")} in common: "
                    + $"one starts with '{keys.Ours.Text(0)}', and the other with '{keys.Theirs.Text(0)}'. Write them alike.{OrByPosition}"
            );
        }

        var rows = Enumerable.Range(0, design.Count).ToLookup(row => keys.Own[row]);
        var matches = new List<RowMatch>();
        var used = new HashSet<string>();
        foreach (int row in target.WantedRows.Where(row => rows.Contains(keys.Other[row])))
        {
            if (rows[keys.Other[row]].ToArray() is not [var partner] || !used.Add(keys.Other[row]))
            {
                throw new InvalidInputException(
                    $"{design.Source} and {target.Source} cannot be paired by their labels, since '{keys.Theirs.Text(row)}' comes more than once in one of them.{OrByPosition}"
                );
            }

            matches.Add(RowMatch.Of(row, partner));
        }

        Report(matches, keys);
        return matches;
    }

    private void Report(List<RowMatch> matches, KeyPair keys)
    {
        static string Unshared(Side side, RowLabels labels, IEnumerable<int> used)
        {
            int[] rows = [.. side.WantedRows.Except(used)];
            string fate = side.Unpaired ?? $"Left out of {side.Source}";
            return rows.Length == 0 ? "" : $" {fate}: {Naming.List(rows.Select(labels.Text))}.";
        }

        string unshared =
            Unshared(design, keys.Ours, matches.Select(match => match.Rows[0]))
            + Unshared(target, keys.Theirs, matches.Select(match => match.Target));
        var tell = keys.AreMostlyShared ? options.Note : options.Warn;
        tell(
            $"{design.Source} and {target.Source} were paired by their labels, on the {matches.Count} rows that they share.{unshared}{OrByPosition}"
        );
    }
}
