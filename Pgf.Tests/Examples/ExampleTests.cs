using static Pgf.Tests.Examples.Enumeration;

namespace Pgf.Tests.Examples;

/// <summary>Each example's closed forms are pinned, and then evaluated against a chain, an enumeration or a hand formula.</summary>
public class ExampleTests
{
    private static readonly double[] Batch = [0.75, 0.15, 0.07, 0.03];
    private static readonly double[] Other = [0.2, 0.3, 0.1, 0.4];

    public static TheoryData<string> Names { get; } = [.. Directory.GetFiles(Repository.PathOf("examples"), "*.pgf").Select(Path.GetFileNameWithoutExtension).Order()];

    [Theory]
    [MemberData(nameof(Names))]
    public Task An_example_derives_its_pinned_results(string name) => Verifier.Verify(Derive(name).ToString()).UseDirectory("Snapshots").UseFileName(name);

    [Fact]
    public void Pollaczek_Khinchine_gives_the_MM1_wait_which_is_zero_or_exponential()
    {
        // At λ = 3 and μ = 4 the wait is exponential of rate 1 with chance 3/4, and the number present is geometric.
        Agree("pollaczek-khinchine", Exponential(), ("idle", 0.25), ("mean_wait", 0.75), ("var_wait", 1.5 - (0.75 * 0.75)), ("mean_number", 3));
    }

    [Fact]
    public void Takacs_equation_gives_the_MM1_busy_period()
    {
        // Each service sees a geometric number of arrivals.
        var served = TimeToEmpty([.. Enumerable.Range(0, 40).Select(n => 0.8 * Math.Pow(0.2, n))]);
        Agree(
            "takacs-busy-period",
            Exponential(arrivals: 1),
            ("mean", 1 / 3.0),
            ("variance", 5 / 27.0),
            ("third_moment", 6 * 4 * 5 / Math.Pow(3, 5)),
            ("mean_served", served.Mean()),
            ("var_served", served.Variance()));
    }

    [Fact]
    public void Galton_Watson_agrees_with_enumeration()
    {
        var (third, total) = (Compound(Compound(Batch, Batch), Batch), TimeToEmpty(Batch));
        Agree(
            "galton-watson",
            [("m", Batch.Mean()), ("v", Batch.Variance()), ("f(0)", Batch[0]), ("f'(0)", Batch[1]), ("f''(0)", 2 * Batch[2])],
            ("mean_third", third.Mean()),
            ("var_third", third.Variance()),
            ("mean_total", total.Mean()),
            ("var_total", total.Variance()),
            ("three_in_all", total[3]));
    }

    [Fact]
    public void Immigration_agrees_with_its_chain()
    {
        var size = Stationary(0, n => Batch.Copies(n).Plus(Other).Draws()).Marginal(n => n);
        Agree("immigration", [("m", Batch.Mean()), ("v", Batch.Variance()), ("h", Other.Mean()), ("w", Other.Variance())], ("mean", size.Mean()), ("variance", size.Variance()));
    }

    [Fact]
    public void A_compound_sum_agrees_with_enumeration()
    {
        var sum = Compound(Other, Batch);
        var product = Other.Draws().Sum(n => n.Chance * n.Value * Batch.Copies(n.Value).Mean());
        Agree(
            "compound-sum",
            [("n", Other.Mean()), ("v_N", Other.Variance()), ("x", Batch.Mean()), ("v_X", Batch.Variance())],
            ("mean", sum.Mean()),
            ("variance", sum.Variance()),
            ("covariance", product - (Other.Mean() * sum.Mean())));
    }

    [Fact]
    public void Vacations_of_fixed_length_add_half_of_one_to_the_MM1_wait() =>
        Agree("vacations", [("lambda", 3), ("b", 0.25), ("b_2", 0.125), ("v", 2), ("v_2", 4)], ("constant", 0.125), ("mean_wait", 1.75));

    [Fact]
    public void The_slotted_queue_agrees_with_its_chain()
    {
        var content = Stationary(0, n => Batch.Draws().Select(a => (Math.Max(n - 1, 0) + a.Value, a.Chance))).Marginal(n => n);
        Agree("slotted-queue", Arrivals(), ("empty", content[0]), ("mean", content.Mean()), ("variance", content.Variance()));
    }

    [Fact]
    public void The_priority_queue_agrees_with_its_chain()
    {
        (int First, int Second, double Chance)[] batches = [(0, 0, 0.8), (1, 0, 0.05), (0, 2, 0.05), (2, 1, 0.06), (3, 1, 0.01), (1, 1, 0.03)];
        var law = Stationary((First: 0, Second: 0), u => batches.Select(a =>
            ((Math.Max(u.First - 1, 0) + a.First, (u.First > 0 ? u.Second : Math.Max(u.Second - 1, 0)) + a.Second), a.Chance)));
        double Partial(int i, int j) => batches.Sum(a => a.Chance * Falling(a.First, i) * Falling(a.Second, j));
        var (first, second) = (law.Marginal(u => u.First).Mean(), law.Marginal(u => u.Second).Mean());
        Agree(
            "priority",
            [("lambda_1", Partial(1, 0)), ("lambda_2", Partial(0, 1)), .. from i in Enumerable.Range(0, 4) from j in Enumerable.Range(0, 4) select ($"A'[{i},{j}](1,1)", Partial(i, j))],
            ("empty", law[(0, 0)]),
            ("mean_1", first),
            ("mean_2", second),
            ("covariance", law.Sum(pair => pair.Key.First * pair.Key.Second * pair.Value) - (first * second)));
    }

    [Fact]
    public void The_busy_period_with_feedback_agrees_with_enumeration()
    {
        var length = TimeToEmpty(Batch.Plus([0.9, 0.1]));
        Agree("feedback", [.. Arrivals(), ("alpha", 0.1)], ("mean", length.Mean()), ("variance", length.Variance()));
    }

    [Fact]
    public void Residual_life_agrees_with_enumeration()
    {
        double[] covering = [.. Other.Select((p, n) => n * p / Other.Mean())], left = [.. Other.Select((_, n) => Other.Skip(n + 1).Sum() / Other.Mean())];
        Agree(
            "residual-life",
            [("X'(1)", Other.Mean()), ("X''(1)", Other.FactorialMoment(2)), ("X'[3](1)", Other.FactorialMoment(3))],
            ("mean_covering", covering.Mean()),
            ("mean_left", left.Mean()),
            ("var_left", left.Variance()));
    }

    [Fact]
    public void First_passage_agrees_with_enumeration()
    {
        var steps = TimeToEmpty([0.8, 0, 0.2]);
        Agree("first-passage", [("p", 0.8)], ("mean", steps.Mean()), ("variance", steps.Variance()), ("five", steps[5]));
    }

    [Fact]
    public void Random_order_agrees_with_the_equation_differentiated_by_hand()
    {
        var (lambda, alpha, others, waited) = (0.3, 0.2, 1.5, 0.7);
        var expected = (((1 - alpha) * others) + (alpha * lambda)) / (2 - lambda - (2 * alpha));
        Agree(
            "random-order",
            [("lambda", lambda), ("alpha", alpha), ("U'[0,1](1,1)", others), ("U'[1,0](1,1)", waited)],
            ("others", expected),
            ("wait", waited + (expected / (1 - alpha))));
    }

    [Fact]
    public void Gated_polling_agrees_with_its_chain()
    {
        double[] batch = [0.9, 0.07, 0.03];
        var found = Stationary((Here: 0, There: 0), queues =>
        {
            var draws = batch.Copies(queues.Here + 1).Draws().Where(draw => draw.Chance > 1e-18).ToArray();
            return from there in draws from here in draws select ((queues.There + there.Value, here.Value), there.Chance * here.Chance);
        }).Marginal(queues => queues.Here);
        Agree("gated-polling", [("lambda", batch.Mean()), ("A''(1)", batch.FactorialMoment(2))], ("mean_found", found.Mean()), ("var_found", found.Variance()));
    }

    [Fact]
    public void Three_servers_agree_with_their_chain()
    {
        var content = Stationary(0, n => Poisson(2.4).Draws().Select(a => (Math.Max(n - 3, 0) + a.Value, a.Chance))).Marginal(n => n);
        Agree("multiserver", [], ("mean", content.Mean()), ("variance", content.Variance()), ("empty", content[0]));
    }

    [Fact]
    public void The_traffic_light_agrees_with_its_chain()
    {
        var cars = Poisson(0.4, 20);
        double[] Green(double[] queue, int slot) => [.. queue[1..].Plus(cars).Select((p, n) => n == 0 ? p + queue[0] : p)];
        var left = Stationary(0, n => Enumerable.Range(0, 5).Aggregate(cars.Copies(5).Plus([.. new double[n], 1]), Green).Draws()).Marginal(n => n);
        Agree("traffic-light", [], ("mean", left.Mean()), ("cleared", left[0]));
    }

    private static (string, double)[] Exponential(double arrivals = 3) => [("lambda", arrivals), ("b", 0.25), ("b_2", 2 / 16.0), ("b_3", 6 / 64.0)];

    private static (string, double)[] Arrivals() => [("lambda", Batch.Mean()), ("A''(1)", Batch.FactorialMoment(2)), ("A'[3](1)", Batch.FactorialMoment(3))];

    private static Report Derive(string name) => Model.Load(Repository.PathOf("examples", name + ".pgf")).DeriveAll();

    private static void Agree(string example, (string Symbol, double Value)[] values, params (string Result, double Expected)[] expectations)
    {
        var report = Derive(example);
        foreach (var (result, expected) in expectations)
        {
            var actual = report[result].Evaluate(values.Where(value => report[result].Symbols.Contains(value.Symbol)));
            Assert.True(Math.Abs(actual - expected) <= 1e-8 * Math.Abs(expected), $"{result} is {actual}, not {expected}");
        }
    }
}
