using System.Collections;

namespace SparseSimplex;

/// <summary>
/// A few named numbers in ordinal order, which never change. The framework's immutable maps of doubles are compiled at
/// first use, which takes longer than a small fit.
/// </summary>
internal sealed class TuningValues(string[] names, double[] numbers) : IReadOnlyDictionary<string, double>
{
    public static TuningValues None { get; } = new([], []);

    public int Count => names.Length;

    public IEnumerable<string> Keys => Array.AsReadOnly(names);

    public IEnumerable<double> Values => Array.AsReadOnly(numbers);

    public double this[string key] =>
        TryGetValue(key, out double value)
            ? value
            : throw new KeyNotFoundException($"There is no tuning value '{key}'.");

    public TuningValues With(string name, double value)
    {
        ArgumentNullException.ThrowIfNull(name);
        int found = Array.BinarySearch(names, name, StringComparer.Ordinal);
        int before = found < 0 ? ~found : found;
        int after = found < 0 ? before : found + 1;
        return new(
            [.. names.AsSpan(0, before), name, .. names.AsSpan(after)],
            [.. numbers.AsSpan(0, before), value, .. numbers.AsSpan(after)]
        );
    }

    public bool ContainsKey(string key) => TryGetValue(key, out _);

    public bool TryGetValue(string key, out double value)
    {
        int place = Array.IndexOf(names, key);
        value = place < 0 ? 0 : numbers[place];
        return place >= 0;
    }

    public IEnumerator<KeyValuePair<string, double>> GetEnumerator()
    {
        for (int i = 0; i < names.Length; i++)
        {
            yield return new(names[i], numbers[i]);
        }
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
