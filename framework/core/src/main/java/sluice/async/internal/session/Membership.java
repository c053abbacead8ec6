package sluice.async.internal.session;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;
import sluice.async.Session;
import sluice.async.internal.run.Run;
import sluice.async.internal.run.RunPart;
import sluice.async.internal.run.Runner;
import sluice.store.Store;

/** Which session a run was dispatched in. Store's thread only, but for {@link #mayShare}. */
public final class Membership<A extends @Nullable Object, R extends @Nullable Object> implements RunPart<A, R> {
    final Run<A, R> run;
    /** Any thread. */
    volatile long session;
    /** Whether it was started for a user, and not for the application as a whole. */
    boolean hadUser;

    private final SessionBoundary boundary;
    /** Whether it, or the run that started it, is the work of a user who has signed out since. */
    private boolean isFormerUsers;

    private boolean hasOutlived;
    private Runnable onOutliving = () -> {};

    public Membership(Run<A, R> run) {
        this.run = run;
        this.boundary = SessionBoundary.of(run.store());
        this.session = boundary.current();
        this.hadUser = run.store().get(Session.owner()).isPresent();
    }

    public static Membership<?, ?> of(Run<?, ?> run) {
        return requireNonNull(run.part(Membership.class));
    }

    /** Returns whether what is being dispatched comes from the worker of a user who has signed out since. */
    public static boolean isSentForFormerUser(Store store) {
        Run<?, ?> sender = Runner.of(store).sender();
        return sender != null && of(sender).isFormerUsers;
    }

    @Override
    public void opened() {
        if (isSentForFormerUser(run.store())) {
            isFormerUsers = true;
            hasOutlived = true;
            session = of(requireNonNull(run.runner().sender())).session;
        }
    }

    @Override
    public boolean mayShare() {
        return boundary.tryBind(run);
    }

    /** Has the action's state cleared when the session ends, and then runs a task if this run goes on. */
    public void holdsUsersData(Runnable ifItGoesOn) {
        boundary.bind(run.definition());
        onOutliving = ifItGoesOn;
    }

    /**
     * Returns whether its session has ended, so that what it has to say about cached data is not for the present user.
     */
    public boolean hasOutlivedSession() {
        return hasOutlived;
    }

    void outliveSession() {
        if (!run.hasEnded()) {
            isFormerUsers |= hadUser;
            hasOutlived = true;
            onOutliving.run();
        }
    }
}
