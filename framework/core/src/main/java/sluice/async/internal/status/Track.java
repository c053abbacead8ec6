package sluice.async.internal.status;

import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import sluice.async.AsyncState;
import sluice.async.AsyncState.Status;
import sluice.async.RunEvent;

/**
 * The state of overlapping runs, with what is needed to keep an older run from overwriting a newer one.
 *
 * @param outcome the status to show once none is running
 * @param settledRun the newest run that was fulfilled or rejected
 * @param dataRun the run whose data is shown
 * @param retryingRun the run whose retry is shown, or 0
 */
record Track<R extends @Nullable Object>(
        AsyncState<R> state,
        int running,
        Status outcome,
        Optional<Throwable> failure,
        long settledRun,
        long dataRun,
        long retryingRun) {

    static <R extends @Nullable Object> Track<R> idle() {
        return new Track<>(AsyncState.idle(), 0, Status.IDLE, Optional.empty(), 0, 0, 0);
    }

    Track<R> after(RunEvent<?, R> event, boolean keepsData) {
        if (event instanceof RunEvent.Pending) {
            return new Track<>(
                    going(Status.PENDING, Optional.empty(), 1, -1),
                    running + 1,
                    outcome,
                    Optional.empty(),
                    settledRun,
                    dataRun,
                    0);
        }
        if (running == 0 || event instanceof RunEvent.Queued) {
            return this;
        }
        if (event instanceof RunEvent.Progress<?, R> progress) {
            return with(going(state.status(), state.error(), state.attempt(), progress.fraction()), retryingRun);
        }
        if (event instanceof RunEvent.Retrying<?, R> retrying) {
            Optional<Throwable> error = event.runId() > settledRun ? Optional.of(retrying.error()) : failure;
            return with(going(Status.RETRYING, error, retrying.attempt(), -1), event.runId());
        }
        return ended(event, keepsData);
    }

    private Track<R> ended(RunEvent<?, R> event, boolean keepsData) {
        long run = event.runId();
        Optional<R> data = state.data();
        long newDataRun = dataRun;
        Status newOutcome = outcome;
        Optional<Throwable> newFailure = failure;
        long newSettledRun = settledRun;
        Optional<Instant> updatedAt = state.updatedAt();
        if (event instanceof RunEvent.Fulfilled<?, R> fulfilled && keepsData && run > dataRun) {
            data = Optional.ofNullable(fulfilled.result());
            newDataRun = run;
        }
        if (run > settledRun && event instanceof RunEvent.Cancelled) {
            newOutcome = Status.CANCELLED;
        } else if (run > settledRun) {
            newFailure = event instanceof RunEvent.Rejected<?, R> rejected
                    ? Optional.of(rejected.error())
                    : Optional.empty();
            newOutcome = newFailure.isPresent() ? Status.REJECTED : Status.FULFILLED;
            newSettledRun = run;
            updatedAt = Optional.of(event.at());
        }
        boolean retrying = retryingRun != 0 && retryingRun != run && running > 1;
        Status status = running == 1 ? newOutcome : retrying ? Status.RETRYING : Status.PENDING;
        double progress = running > 1 ? state.progress() : status == Status.FULFILLED ? 1 : 0;
        Optional<Throwable> error = retrying && retryingRun > newSettledRun ? state.error() : newFailure;
        return new Track<>(
                new AsyncState<>(status, data, error, state.attempt(), progress, updatedAt),
                running - 1,
                newOutcome,
                newFailure,
                newSettledRun,
                newDataRun,
                retrying ? retryingRun : 0);
    }

    Track<R> cleared() {
        return running == 0 ? idle() : with(state.withData(Optional.empty()), retryingRun);
    }

    Track<R> disowned(long runId) {
        return running == 0
                ? idle()
                : new Track<>(
                        new AsyncState<>(Status.PENDING, Optional.empty(), Optional.empty(), 1, -1, Optional.empty()),
                        running,
                        Status.IDLE,
                        Optional.empty(),
                        Math.max(settledRun, runId),
                        Math.max(dataRun, runId),
                        0);
    }

    Track<R> withData(R data) {
        return with(state.withData(Optional.ofNullable(data)), retryingRun);
    }

    private AsyncState<R> going(Status status, Optional<Throwable> error, int attempt, double progress) {
        return new AsyncState<>(status, state.data(), error, attempt, progress, state.updatedAt());
    }

    private Track<R> with(AsyncState<R> newState, long newRetryingRun) {
        return new Track<>(newState, running, outcome, failure, settledRun, dataRun, newRetryingRun);
    }
}
