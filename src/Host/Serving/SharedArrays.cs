using System.IO.MemoryMappedFiles;
using System.Numerics;
using System.Runtime.InteropServices;
using System.Text.Json;
using Microsoft.Win32.SafeHandles;
using SparseSimplex.Files.Tables;
using SparseSimplex.Numerics.Algebra;

namespace SparseSimplex.Serving;

/// <summary>
/// The data of a call. Their numbers lie in memory that the caller shares, and the call describes them.
/// </summary>
internal sealed class SharedArrays(SafeFileHandle file) : IDisposable
{
    private readonly List<IDisposable> lent = [];
    private MemoryMappedFile? map;
    private MemoryMappedViewAccessor? view;

    /// <summary>The source that a description stands for. It may be read until <see cref="EndCall"/>.</summary>
    public DataSource Open(JsonElement data)
    {
        var source = data.GetProperty("kind").GetString() switch
        {
            "cube" when Shape(data) is [var height, var width, var bands] => DataSource.FromCube(
                Numbers(data),
                height,
                width,
                bands
            ),
            "counts" => DataSource.FromCounts(
                Texts(data, "bases").Zip(Texts(data, "outcomes"), Numbers(data).ToArray())
            ),
            "named" => DataSource.FromNamedValues(
                Texts(data, "names").Zip(Numbers(data).ToArray(), KeyValuePair.Create)
            ),
            "state" => DataSource.FromState(MemoryMarshal.Cast<double, Complex>(Numbers(data).Span).ToArray()),
            _ => DataSource.FromTable(name => TableOf(name, data)),
        };
        return source.Named(data.GetProperty("name").GetString()!);
    }

    public void EndCall()
    {
        lent.ForEach(numbers => numbers.Dispose());
        lent.Clear();
    }

    public void Dispose()
    {
        EndCall();
        view?.Dispose();
        map?.Dispose();
    }

    private static int[] Shape(JsonElement data) =>
        [.. data.GetProperty("shape").EnumerateArray().Select(length => length.GetInt32())];

    private static string[] Texts(JsonElement data, string name) => Texts(data.GetProperty(name));

    private static string[] Texts(JsonElement list) => [.. list.EnumerateArray().Select(text => text.GetString()!)];

    private Memory<double> Numbers(JsonElement data)
    {
        double count = Shape(data).Aggregate(1.0, (product, length) => product * length);
        Table.CheckSize(data.GetProperty("name").GetString()!, count);
        if (count == 0)
        {
            return default;
        }

        long offset = data.GetProperty("offset").GetInt64();
        if (view is null || view.Capacity < offset + (count * sizeof(double)))
        {
            // The views that this call has lent from must outlive it.
            lent.AddRange(view is null ? [] : [view, map!]);
            map = MemoryMappedFile.CreateFromFile(
                file,
                null,
                0,
                MemoryMappedFileAccess.ReadWrite,
                HandleInheritability.None,
                leaveOpen: true
            );
            view = map.CreateViewAccessor();
        }

        var numbers = new MappedNumbers(view, offset, (int)count);
        lent.Add(numbers);
        return numbers.Memory;
    }

    private Table TableOf(string name, JsonElement data)
    {
        int rows = Shape(data)[0];
        int? index = data.TryGetProperty("index", out var count) ? count.GetInt32() : null;
        if (!data.TryGetProperty("header", out var header))
        {
            return new Table(name, rows, Numbers(data))
            {
                IsArray = true,
                IsInMemory = true,
                IndexColumns = 0,
            };
        }

        // A result may keep a table's labels, and so outlive the shared memory.
        var values = index == 0 ? Numbers(data) : Numbers(data).ToArray();
        var texts = new Dictionary<int, string?[]>();
        foreach (var column in data.GetProperty("texts").EnumerateObject())
        {
            int place = int.Parse(column.Name, System.Globalization.CultureInfo.InvariantCulture);
            texts[place] = Texts(column.Value);
            foreach (var (row, text) in texts[place].Index())
            {
                if (text is not null)
                {
                    values.Span[(place * rows) + row] = CellNumbers.Value(text) ?? double.NaN;
                }
            }
        }

        return new Table(name, rows, values)
        {
            Header = Texts(header),
            Levels = [.. data.GetProperty("levels").EnumerateArray().Select(Texts)],
            Texts = texts,
            IndexColumns = index,
            IsArray = index == 0 && texts.Count == 0,
        };
    }
}
