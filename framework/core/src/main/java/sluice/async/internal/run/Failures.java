package sluice.async.internal.run;

import static java.util.Objects.requireNonNull;

import java.io.EOFException;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.ConnectException;
import java.net.NoRouteToHostException;
import java.net.UnknownHostException;
import java.nio.file.NoSuchFileException;
import java.sql.SQLException;
import java.sql.SQLRecoverableException;
import java.sql.SQLTransientException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sluice.async.RetryHint;
import sluice.store.Service;
import sluice.store.Store;
import sluice.store.internal.Checks;

/** Tells what a failure means in one store. Any thread. */
public final class Failures {
    private static final Service<Failures> SERVICE = Service.of("failures", Failures::new);
    /** Causes may form a circle. */
    private static final int LONGEST_CHAIN = 32;

    private final Store store;
    private final Map<Class<?>, Function<Throwable, RetryHint>> rules = new ConcurrentHashMap<>();

    private Failures(Store store) {
        this.store = store;
    }

    public static Failures of(Store store) {
        return store.service(SERVICE);
    }

    public void addRule(Class<?> type, Function<Throwable, RetryHint> rule) {
        Checks.that(rules.putIfAbsent(type, rule) == null, type.getName() + " is classified twice");
    }

    /** Goes by the outermost of the error and its causes that has a hint or a rule. */
    public RetryHint hintOf(Throwable error) {
        for (Throwable link : chainOf(error)) {
            RetryHint ruled = ruled(link);
            if (ruled != null) {
                return ruled;
            }
            if (link instanceof RetryHint hint) {
                // Wrapping an error is a way to have a plain run retry it.
                return link == error
                        ? hint
                        : new Hint(
                                error instanceof Exception,
                                hint.isRefusal(),
                                hint.isUnreachable(),
                                hint.isConflict(),
                                hint.retryAfter());
            }
        }
        boolean passes = chainOf(error).stream().anyMatch(link -> mayPass(link, error));
        return new Hint(error instanceof Exception, !passes, false, false, Optional.empty());
    }

    private @Nullable RetryHint ruled(Throwable link) {
        for (Class<?> type = link.getClass(); type != null && !rules.isEmpty(); type = type.getSuperclass()) {
            Function<Throwable, RetryHint> rule = rules.get(type);
            // A rule for a superclass such as IOException must not silence an error's own hint.
            if (rule != null && (!(link instanceof RetryHint) || RetryHint.class.isAssignableFrom(type))) {
                try {
                    return requireNonNull(rule.apply(link), "It returned null");
                } catch (RuntimeException mistake) {
                    store.report(new IllegalStateException(
                            "Classifying a " + type.getName() + " failed: " + mistake, mistake));
                    return Hint.TEMPORARY; // The mistake must not cost a write.
                }
            }
        }
        return null;
    }

    private static boolean mayPass(Throwable link, Throwable error) {
        if (link instanceof IOException) {
            // Whoever wraps a missing file means it. Gson and Jackson report a text that they cannot read as an I/O
            // error.
            boolean isForGood = link instanceof NoSuchFileException
                    || link instanceof FileNotFoundException
                    || isNamed(link, name -> name.contains("Json"))
                    || (link instanceof EOFException
                            && String.valueOf(link.getMessage()).startsWith("End of input"));
            return link == error || error instanceof UncheckedIOException || !isForGood;
        }
        return link instanceof TimeoutException
                || link instanceof CancellationException
                || (isNamed(link, "java.sql.SQLException"::equals) && Jdbc.mayPass(link));
    }

    private static boolean isNamed(Throwable link, Predicate<String> name) {
        return Stream.<Class<?>>iterate(link.getClass(), Objects::nonNull, Class::getSuperclass)
                .map(Class::getName)
                .anyMatch(name);
    }

    /** A class apart, since an application need not have the module. */
    private static final class Jdbc {
        /**
         * The states are those of a lost connection, a transaction that was rolled back, and a server that is stopping.
         */
        static boolean mayPass(Throwable link) {
            return link instanceof SQLTransientException
                    || link instanceof SQLRecoverableException
                    || String.valueOf(link.getMessage()).matches("(?s)\\[SQLITE_(BUSY|LOCKED).*")
                    || String.valueOf(((SQLException) link).getSQLState()).matches("08...|40001|40P01|57P0[1-3]");
        }
    }

    /** Returns whether no connection was made, so that nothing can have arrived. */
    public static boolean neverLeft(Throwable error) {
        return chainOf(error).stream()
                .anyMatch(link -> link instanceof ConnectException
                        || link instanceof UnknownHostException
                        || link instanceof NoRouteToHostException);
    }

    private static List<Throwable> chainOf(Throwable error) {
        return Stream.iterate(error, Objects::nonNull, Throwable::getCause)
                .limit(LONGEST_CHAIN)
                .toList();
    }

    public static Throwable unwrapped(Throwable error) {
        Throwable cause = error;
        while ((cause instanceof CompletionException || cause instanceof ExecutionException)
                && cause.getCause() != null) {
            cause = cause.getCause();
        }
        return cause;
    }
}
