using System.Text.Json;
using SparseSimplex.Files.Output;

namespace SparseSimplex.Jobs.Results;

/// <summary>Writes the JSON fields of results. They are released: add to them, and never rename one.</summary>
/// <param name="json">Where to write.</param>
/// <param name="toFile">A file also gets what is too large for standard output.</param>
internal sealed class ResultJson(Utf8JsonWriter json, bool toFile)
{
    /// <summary>Whether to leave out one target's weights, for a caller that gets them as numbers.</summary>
    public bool OmitsAnswer { get; init; }

    public void Write(ResultSet set)
    {
        if (!set.IsCompared)
        {
            Write(set.First);
            return;
        }

        json.WriteString("scoring", set.Scoring);
        json.WriteObjects("results", set.Results, result =>
        {
            json.WriteNumber("schema", Json.Schema);
            Write(result);
        });
        json.WriteObjects("skipped", set.Absences.Where(absence => !absence.Failed), Write);
        json.WriteObjects("failed", set.Absences.Where(absence => absence.Failed), Write);
    }

    private void Write(Absence absence)
    {
        json.WriteString("estimator", absence.Estimator);
        json.WriteString("reason", absence.Reason);
    }

    private void Write(BindingLimit limit)
    {
        json.WriteString("limit", limit.Limit);
        json.WriteString("name", limit.Name);
        json.WriteNumber("value", limit.Value);
        json.WriteFinite("price", limit.Price);
    }

    private void Write(JobResult result)
    {
        json.WriteString("estimator", result.Estimator);
        json.WriteBackend(result.Backend, result.BackendUsed);
        json.WriteString("status", result.Status.Word());
        json.WriteNumber("objective", result.Objective);
        json.WriteNumber("gap", result.Gap);
        json.WriteFinite("bound", result.Bound);
        json.WriteBoolean("proved", result.Proved);
        if (result.Outcome.Optimum is not null)
        {
            json.WriteFinite("above_best", result.AboveBest);
        }

        json.WriteNumber("nonzero", result.Outcome.Nonzero);
        json.WriteFinite("score", result.Score);
        if (result.Outcome.Told is { } told)
        {
            json.WriteString("told", told);
        }

        if (result.Outcome.Batch is { } batch)
        {
            json.WriteNumber("targets", result.Targets);
            json.WriteNumber("fitted", result.Fitted);
            json.WriteNumber("declined", batch.Declined);
            json.WriteNamed("mean_weights", result.Names, result.Weights);
        }
        else
        {
            WriteOneTarget(result);
        }

        json.WriteStartObject("seconds");
        json.WriteNumber("read", result.Outcome.Origin.ReadTime.TotalSeconds);
        json.WriteNumber("solve", result.Elapsed.TotalSeconds);
        json.WriteEndObject();
        json.WriteStrings("notes", result.Notes);
    }

    private void WriteOneTarget(JobResult result)
    {
        foreach (var statistic in result.View.Statistics)
        {
            Write(statistic, result.Names);
        }

        json.WriteObjects("binding", result.Binding, Write);
        json.WriteStartObject("tuning");
        foreach (var (name, value) in result.Tuning)
        {
            json.WriteFinite(name, value);
        }

        json.WriteEndObject();
        if (!OmitsAnswer)
        {
            result.View.WriteAnswer(json, toFile);
        }
    }

    private void Write(Statistic statistic, IReadOnlyList<string> names)
    {
        if (statistic.Key is null)
        {
            return;
        }

        if (statistic.Columns is { } columns)
        {
            json.WriteObjects(statistic.Key, statistic.Rows.Index(), row =>
            {
                if (statistic.Names is { } own)
                {
                    json.WriteString(statistic.NameColumn, own[row.Index]);
                }

                WriteRow(columns, row.Item, names);
                statistic.MoreFields?.Invoke(json, row.Index);
            });
        }
        else if (statistic is { Values: { } named, Names: { } keys })
        {
            json.WriteNamed(statistic.Key, keys, named);
        }
        else if (statistic.Values is { } values)
        {
            json.WriteNumbers(statistic.Key, values);
        }
        else
        {
            json.WriteFinite(statistic.Key, statistic.Value);
        }
    }

    private void WriteRow(string[] columns, double[] row, IReadOnlyList<string> names)
    {
        for (int place = 0; place < columns.Length; place++)
        {
            json.WriteFinite(columns[place], row[place]);
        }

        if (toFile && row.Length > columns.Length)
        {
            json.WriteNamed("weights", names, row.AsMemory(columns.Length));
        }
    }
}
