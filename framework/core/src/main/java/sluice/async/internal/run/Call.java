package sluice.async.internal.run;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One call of a worker or step, as the parts shape it before it leaves the store's thread. */
public final class Call<A extends @Nullable Object> {
    /** Tells the steps of a run apart. It is empty for the worker. */
    public final String step;

    public final int attempt;
    public A argument;
    public @Nullable String idempotencyKey;
    /** What the key is to end with. */
    public String keyEnding = "";

    public @Nullable String version;
    public String kindOfRecord = "";
    /** Gives the id of the record that has that version, as the worker knows it. */
    public Supplier<String> record = () -> "";
    /** Whether what a transport has cached may be out of date. */
    public boolean needsFreshData;
    /** Runs in the background, just before the call. */
    public Runnable first = () -> {};
    /** Runs in the background, as soon as it has an outcome. */
    public Runnable last = () -> {};

    /** Where the worker has sent the record itself with that version, after which no other place needs it. */
    public volatile @Nullable Object writtenTo;

    private volatile boolean versionTaken;
    private volatile boolean versionLeft;

    Call(String step, int attempt, A argument) {
        this.step = step;
        this.attempt = attempt;
        this.argument = argument;
    }

    /** Notes that the worker has used the version, or has written something without it. Any thread. */
    public void offeredVersion(boolean taken) {
        if (taken) {
            versionTaken = true;
        } else {
            versionLeft = true;
        }
    }

    public boolean wroteWithoutVersion() {
        return versionLeft && !versionTaken;
    }
}
