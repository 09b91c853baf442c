using Pgf.Models.Simulating;

namespace Pgf.Models;

/// <summary>Plays out arrivals and services, with the arrival time of every waiting customer.</summary>
internal static class PushOutSimulator
{
    public static IEnumerable<(string Result, Interval Interval)> Run(Simulation run)
    {
        var (lambda1, lambda2, mu) = (run.Inputs.Double("lambda_1"), run.Inputs.Double("lambda_2"), run.Inputs.Double("mu"));
        var (places, threshold, cap) = (run.Inputs.Whole("B"), run.Inputs.Whole("T"), run.Inputs.Whole("D"));
        Tally idle = run.NewTally(), blocked = run.NewTally(), pushedOut = run.NewTally();
        Traffic first = new(run), second = new(run);
        var (now, isBusy) = (0.0, false);
        while (run.Next())
        {
            var rate = lambda1 + lambda2 + (isBusy ? mu : 0);
            var (gap, draw) = (run.Exponential(rate), run.Uniform() * rate);
            now += gap;
            idle.Add(!isBusy, gap);
            first.Length.Add(first.Waiting.Count, gap);
            second.Length.Add(second.Waiting.Count, gap);
            var isFull = first.Waiting.Count + second.Waiting.Count == places;
            if (isBusy && draw >= lambda1 + lambda2)
            {
                var next = second.Waiting.Count > 0 && (first.Waiting.Count < threshold || first.Waiting.Count == 0) ? second : first;
                isBusy = next.Waiting.TryDequeue(out var arrival);
                if (isBusy)
                {
                    Serve(next, now - arrival);
                }
            }
            else if (!isBusy)
            {
                isBusy = true;
                Serve(draw < lambda1 ? first : second, 0);
            }
            else if (draw >= lambda1)
            {
                if (isFull || second.Waiting.Count == cap)
                {
                    SettleSecond(isBlocked: true, isPushedOut: false);
                }
                else
                {
                    second.Waiting.Enqueue(now);
                }
            }
            else if (isFull && second.Waiting.Count == 0)
            {
                first.Loss.Add(true);
            }
            else
            {
                first.Waiting.Enqueue(now);
                if (isFull)
                {
                    second.Waiting.Dequeue();
                    SettleSecond(isBlocked: false, isPushedOut: true);
                }
            }
        }

        return
        [
            ("idle", idle.Mean), ("loss_1", first.Loss.Mean), ("blocked_2", blocked.Mean), ("pushed_out_2", pushedOut.Mean), ("loss_2", second.Loss.Mean),
            ("mean_queue_1", first.Length.Mean), ("mean_queue_2", second.Length.Mean),
            ("mean_wait_1", first.Wait.Mean), ("mean_wait_2", second.Wait.Mean), ("var_wait_2", second.Wait.Variance),
        ];

        void Serve(Traffic type, double wait)
        {
            type.Wait.Add(wait);
            if (type == first)
            {
                first.Loss.Add(false);
            }
            else
            {
                SettleSecond(isBlocked: false, isPushedOut: false);
            }
        }

        void SettleSecond(bool isBlocked, bool isPushedOut)
        {
            blocked.Add(isBlocked);
            pushedOut.Add(isPushedOut);
            second.Loss.Add(isBlocked || isPushedOut);
        }
    }

    private sealed class Traffic(Simulation run)
    {
        public Queue<double> Waiting { get; } = new();

        public Tally Length { get; } = run.NewTally();

        public Tally Wait { get; } = run.NewTally();

        public Tally Loss { get; } = run.NewTally();
    }
}
