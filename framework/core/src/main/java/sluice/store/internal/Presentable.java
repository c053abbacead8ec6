package sluice.store.internal;

import java.util.Map;

/** Some of Sluice's own state, which tools show in the manual's words. Any thread. */
public interface Presentable {
    /** Returns what an application's developer cares about, in order. Empty values are not shown. */
    Map<String, ?> facts();
}
