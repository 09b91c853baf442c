using System.Globalization;

namespace Pgf.Symbolic.Printing.Exporting;

/// <summary>Gives a name to each subexpression that a list of formulas uses more than once.</summary>
internal sealed class CommonParts(Identifiers identifiers)
{
    private readonly Dictionary<(object Kind, string Parts), Node> _nodes = [];
    private readonly List<(string Name, Form Value)> _definitions = [];

    /// <summary>The named parts, each after those that it uses.</summary>
    public IReadOnlyList<(string Name, Form Value)> Definitions => _definitions;

    public Form[] Share(IEnumerable<Form> forms) => [.. forms.Select(Intern).ToList().Select(Build)];

    // A node's key is made of its parts' numbers, so equal trees meet in one node at linear cost.
    private Node Intern(Form form)
    {
        var parts = form.Parts().Select(Intern).ToArray();
        object kind = parts.Length == 0 ? form : form is BuiltinForm builtin ? builtin.Function : form.GetType();
        var key = (kind, string.Join(' ', parts.Select(part => part.Number)));
        if (_nodes.TryGetValue(key, out var node))
        {
            Array.ForEach(parts, part => part.Uses--);
        }
        else
        {
            _nodes[key] = node = new Node(_nodes.Count, form, parts);
        }

        node.Uses++;
        return node;
    }

    private Form Build(Node node)
    {
        if (node.Name is not null)
        {
            return node.Name;
        }

        var form = node.Form.WithParts([.. node.Parts.Select(Build)]);
        if (node.Uses < 2 || node.Parts.Length == 0 || form is NegateForm { Operand: NameForm or NumberForm })
        {
            return form;
        }

        node.Name = new NameForm(identifiers.Fresh(string.Create(CultureInfo.InvariantCulture, $"t{_definitions.Count + 1}")));
        _definitions.Add((node.Name.Name, form));
        return node.Name;
    }

    private sealed class Node(int number, Form form, Node[] parts)
    {
        public int Number => number;

        public Form Form => form;

        public Node[] Parts => parts;

        public int Uses { get; set; }

        public NameForm? Name { get; set; }
    }
}
