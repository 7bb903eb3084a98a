using SparseSimplex.Plugins;
using SparseSimplex.Plugins.Python;
using YamlDotNet.RepresentationModel;

namespace SparseSimplex.Suites;

/// <summary>Reads a study's list of estimators.</summary>
/// <param name="host">Has the estimators.</param>
/// <param name="yaml">The suite.</param>
/// <param name="problems">A problem of each kind in the study, or none if that is not known.</param>
/// <param name="folder">The suite's folder.</param>
internal sealed class EntrantReader(SimplexHost host, YamlFile yaml, List<Problem> problems, string folder)
{
    private IEnumerable<EstimatorInfo> Applicable =>
        host.Estimators.Where(estimator => problems.Count == 0 || problems.Exists(estimator.Takes));

    /// <param name="listed">The suite's list. Null means all.</param>
    /// <param name="chosen">Labels and ids from the command line, to run in its place.</param>
    public List<Entrant> Read(YamlNode? listed, string[]? chosen)
    {
        var entrants = new List<Entrant>();
        foreach (var node in listed is null ? [new YamlScalarNode("all")] : YamlFile.Items(listed))
        {
            foreach (
                var entrant in node is YamlMappingNode
                    ? WithParameters(node)
                    : Named(node, yaml.Text(node, "an estimator"))
            )
            {
                bool isTaken = entrants.Exists(other => other.Label == entrant.Label);
                if (isTaken && node is not YamlScalarNode { Value: "all" or "plugins" })
                {
                    throw yaml.Fault(
                        node,
                        $"two estimators are labelled '{entrant.Label}'. Give one a label of its own."
                    );
                }

                if (!isTaken)
                {
                    entrants.Add(entrant);
                }
            }
        }

        // A chosen name keeps the suite's parameters for it. One for another kind of problem is left to the other
        // studies.
        IEnumerable<Entrant> Meant(string name)
        {
            if (entrants.FindAll(entrant => entrant.Label == name) is [_, ..] labelled)
            {
                return labelled;
            }

            return name is "all" or "plugins" || Applicable.Any(estimator => estimator.Id == name) ? Named(name) : [];
        }

        return chosen is null ? entrants : [.. chosen.SelectMany(Meant).DistinctBy(entrant => entrant.Label)];
    }

    private List<Entrant> Named(YamlNode node, string name) => yaml.At(node, () => Named(name));

    private List<Entrant> Named(string name) =>
        [
            .. (
                name switch
                {
                    "all" => Applicable,
                    "plugins" => Applicable.Where(estimator =>
                        Path.GetDirectoryName(estimator.File) != PluginFolders.Bundled
                    ),
                    _ => Find(name),
                }
            )
                .Select(estimator => estimator.Id)
                .Distinct()
                .Select(id => new Entrant(id, id, [])),
        ];

    private PythonUse? PythonIn(OrderedDictionary<string, YamlNode> map, YamlNode node)
    {
        // A plugin may have had a parameter of this name first.
        if (map.ContainsKey("id") || !map.Remove("python", out var fileNode))
        {
            return null;
        }

        if (!map.Remove("function", out var functionNode))
        {
            throw yaml.Fault(node, "python needs the key function beside it, which names a function of that file.");
        }

        string file = Path.GetFullPath(yaml.Text(fileNode, "python").Replace('\0', ' '), folder);
        if (!File.Exists(file))
        {
            throw yaml.Fault(fileNode, $"there is no file {file}.");
        }

        return new PythonUse(file, yaml.Text(functionNode, "function"));
    }

    private List<EstimatorInfo> Find(string id)
    {
        if (Applicable.Where(estimator => estimator.Id == id).ToList() is not [_, ..] found)
        {
            bool isLoaded = host.Estimators.Any(estimator => estimator.Id == id);
            string fault = isLoaded ? $"{id} does not take this kind of problem" : $"unknown estimator '{id}'";
            throw new InvalidInputException(
                $"{fault}. For this study there are {string.Join(", ", Applicable.Select(estimator => estimator.Id).Distinct())}."
            );
        }

        return found;
    }

    // A parameter with a list of values gives an entrant for each.
    private IEnumerable<Entrant> WithParameters(YamlNode node)
    {
        var map = yaml.Map(node, "an estimator");
        var python = PythonIn(map, node);
        if (!map.Remove("id", out var idNode) && python is null)
        {
            throw yaml.Fault(node, "an estimator needs the key id, or else the keys python and function.");
        }

        string id = python?.Id ?? yaml.Text(idNode!, "id");
        string label = map.Remove("label", out var labelNode) ? yaml.Text(labelNode, "label") : python?.Function ?? id;
        using var rival = python is null ? null : new RivalProcess(python, map.Keys);
        var estimators = rival is null ? yaml.At(idNode!, () => Find(id)) : [rival.Info];
        Parameter? ParameterOf(IPlugin plugin, string name) =>
            plugin.Parameters.FirstOrDefault(parameter => parameter.Name == name);
        IPlugin OwnerOf(string name) =>
            estimators.Find(estimator => ParameterOf(estimator, name) is not null) ?? estimators[0];

        Entrant Variant(OrderedDictionary<string, string> values)
        {
            var listed = values.Where(entry =>
                YamlFile.Varies(map[entry.Key], ParameterOf(OwnerOf(entry.Key), entry.Key))
            );
            var words = listed.Select(entry => $"{entry.Key}={entry.Value}").Prepend(label);
            return new Entrant(string.Join(' ', words), id, new(values)) { Python = python };
        }

        return yaml.Combinations(map, OwnerOf).Select(Variant);
    }
}
