package sluice.async;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import sluice.store.Action;
import sluice.store.Command;
import sluice.store.internal.Checks;
import sluice.store.internal.Instruction;

/**
 * A command that runs again and again, each time an interval after the last run ended, so that runs never overlap.
 * Failures do not stop it. Immutable, and usable on any thread; keep the instance to stop what it started.
 */
public final class Poll {
    final Command<?> command;
    final Duration interval;

    private Poll(Command<?> command, Duration interval) {
        this.command = requireNonNull(command, "command");
        this.interval = Checks.positive(interval, "interval");
    }

    /** Declares a poll. */
    public static Poll of(Command<?> command, Duration interval) {
        return new Poll(command, interval);
    }

    /** Returns the action that runs the command now and then repeats it, unless this poll is already going. */
    public Action start() {
        return Instruction.of(
                command.actionType() + "/startPolling",
                store -> store.service(Polls.SERVICE).start(this));
    }

    /** Returns the action that ends the poll and cancels its run, if one is under way. */
    public Action stop() {
        return Instruction.of(
                command.actionType() + "/stopPolling",
                store -> store.service(Polls.SERVICE).stop(this));
    }
}
