package sluice.store.internal;

import sluice.store.Selector;
import sluice.store.Service;

/** What Sluice's own modules may know of how a selector is made. Any thread. */
public interface Insight {
    /** Every store provides it. */
    Service<Insight> KEY = Service.of("insight");

    /** Returns whether observing a selector keeps work going, as for a query. What a flatMap chooses does not count. */
    boolean startsWork(Selector<?> selector);
}
