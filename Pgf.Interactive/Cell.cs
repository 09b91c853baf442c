using Pgf.Models;
using Pgf.Numerics;
using Pgf.Symbolic.Binding;
using Pgf.Symbolic.Deriving;
using Pgf.Symbolic.Syntax;

namespace Pgf.Interactive;

/// <summary>The model in one <c>#!pgf</c> cell, and what the cell itself asks of it.</summary>
internal sealed class Cell
{
    private readonly CancellationToken _cancellation;
    private readonly List<Query> _queries;
    private readonly bool _hasClaims;

    public Cell(SourceText source, CancellationToken cancellation)
    {
        (Model, _cancellation) = (new(Catalogue.Input(source, declaresByUse: true), limits: null, cancellation), cancellation);
        var statements = Job.OnDeepStack(() => PgfException.At(default, () => StatementParser.Parse(source, new Budget(Model.Limits, cancellation)).ToList()));
        _hasClaims = statements.OfType<ClaimStatement>().Any();
        _queries = statements.OfType<ShowStatement>().Any() ? [.. Model.Bound.Queries.Where(query => ReferenceEquals(query.Span.Source, source))]
            : _hasClaims ? []
            : [.. Model.Bound.Queries];
    }

    public Model Model { get; }

    /// <summary>The results and then the verdicts, each computed when it is reached.</summary>
    public IEnumerable<object> Outputs()
    {
        if (_queries.Count > 0 || !_hasClaims)
        {
            yield return Model.Narrowed(_queries).DeriveAll(cancellation: _cancellation);
        }

        if (_hasClaims)
        {
            // The results have already told how the model was read.
            var verdicts = Model.Check(_cancellation);
            yield return _queries.Count == 0 ? verdicts : new CheckReport(verdicts.Claims, [.. verdicts.Diagnostics.Except(Model.Bound.Diagnostics)]);
        }
    }
}
