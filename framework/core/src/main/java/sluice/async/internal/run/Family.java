package sluice.async.internal.run;

import java.util.HashSet;
import java.util.NavigableSet;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import sluice.store.Reply;

/**
 * Who waits for a run, and whom it waits for. A run works one depth below its waiters, on threads that none of them can
 * be holding. Store's thread only, but for the fields marked otherwise.
 */
final class Family {
    /** Beyond this, deepening stops: it would go on for ever if runs waited for each other in a circle. */
    private static final int DEEPEST = 15;
    /** A chain of runs that do not wait for each other starts again from the top once it is this deep. */
    private static final int HAND_OVER_DEPTH = 8;

    /** The commands that its worker started. Any thread. */
    final Set<Reply<?>> commands = ConcurrentHashMap.newKeySet();
    /** The run that started it, while both last. Any thread. */
    volatile @Nullable Run<?, ?> parent;
    /** Whether the command that its worker is sending is one that it may never wait for. */
    boolean isHandingOver;

    int depth;

    private final Run<?, ?> run;
    private final Set<Family> children = new HashSet<>(0);
    private final Set<Family> waiters = new HashSet<>(0);
    /** The depth that it and all runs ahead of it in its line have at least. */
    private int lineDepth;

    Family(Run<?, ?> run, int depth) {
        this.run = run;
        this.depth = depth;
    }

    void startedBy(Run<?, ?> sender) {
        parent = sender.hasEnded() ? null : sender;
        awaitedBy(sender);
        if (sender.family().isHandingOver && depth > HAND_OVER_DEPTH) {
            depth = (int) run.ancestry().skip(1).limit(depth).count();
        }
    }

    void awaitedBy(Run<?, ?> waiter) {
        if (!waiter.hasEnded()) {
            waiter.family().children.add(this);
            waiters.add(waiter.family());
            deepen(waiter.family().depth + 1);
        }
    }

    void deepen(int newDepth) {
        if (newDepth > depth && !run.hasEnded() && newDepth <= DEEPEST) {
            depth = newDepth;
            run.attempts().resubmit();
            children.forEach(child -> child.deepen(newDepth + 1));
        }
    }

    void standIn(NavigableSet<Run<?, ?>> line) {
        if (depth == 0 || run.hasEnded()) {
            return;
        }
        for (Run<?, ?> ahead : line.headSet(run, false).descendingSet()) {
            if (ahead.family().lineDepth >= depth) {
                break;
            }
            ahead.family().lineDepth = depth;
            ahead.family().deepen(depth);
        }
        lineDepth = depth;
    }

    void leave() {
        parent = null;
        waiters.forEach(waiter -> waiter.children.remove(this));
        waiters.clear();
        for (Family child : children) {
            child.waiters.remove(this);
            if (child.parent == run) {
                child.parent = null;
            }
        }
        children.clear();
    }
}
