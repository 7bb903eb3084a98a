namespace SparseSimplex;

/// <summary>Checked values for a plugin's parameters.</summary>
public sealed class Settings
{
    private readonly Dictionary<string, object> values;

    private Settings(Dictionary<string, object> values) => this.values = values;

    /// <summary>Every parameter at its default.</summary>
    public static Settings Defaults { get; } = new([]);

    /// <summary>Reads values given as text, as on the command line.</summary>
    /// <exception cref="InvalidInputException">
    /// The plugin has no such parameter, or a value is out of range.
    /// </exception>
    internal static Settings Parse(IPlugin plugin, IEnumerable<KeyValuePair<string, string>> texts)
    {
        var values = new Dictionary<string, object>();
        foreach (var (name, text) in texts)
        {
            if (plugin.Parameters.FirstOrDefault(known => known.Name == name) is not { } parameter)
            {
                var names = plugin.Parameters.Select(known => known.Name).DefaultIfEmpty("none");
                throw new InvalidInputException(
                    $"{plugin.Id} has no parameter '{name}'. It takes {string.Join(", ", names)}."
                );
            }

            values[name] = parameter.Parse(text.Trim())
                ?? throw new InvalidInputException($"{plugin.Id}: {name} must be {parameter.Range}, not '{text}'.");
        }

        return new Settings(values);
    }

    /// <summary>These settings with one value changed.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The value is outside the parameter's range.</exception>
    public Settings With<T>(Parameter<T> parameter, T value)
    {
        var changed = new Dictionary<string, object>(values);
        if (Equals(value, parameter.Default))
        {
            changed.Remove(parameter.Name);
            return new Settings(changed);
        }

        string? text = Parameter.Write(value);
        if (text is null || parameter.Parse(text) is not { } parsed)
        {
            throw new ArgumentOutOfRangeException(
                nameof(value),
                $"{parameter.Name} must be {parameter.Range}, not '{text}'."
            );
        }

        // An item of a list of texts may hold a comma, which reading it back would split.
        changed[parameter.Name] = value is IEnumerable<string> texts ? texts.ToArray() : parsed;
        return new Settings(changed);
    }

    /// <summary>The user's value for a parameter, or its default.</summary>
    public T Get<T>(Parameter<T> parameter) =>
        values.TryGetValue(parameter.Name, out object? value) ? (T)value : parameter.Default;
}
