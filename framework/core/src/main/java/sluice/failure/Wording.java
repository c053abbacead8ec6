package sluice.failure;

import java.io.InterruptedIOException;
import java.net.ConnectException;
import java.net.UnknownHostException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.TimeoutException;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import sluice.async.RetryHint;
import sluice.async.internal.status.Answered;
import sluice.form.FieldErrors;
import sluice.form.Language;

/** Says what has gone wrong. An exception's own message is for developers, and is never used. */
final class Wording {
    private static final int MOST_LINES = 3;
    private static final int LONGEST_LINE = 300;

    private Wording() {}

    static String of(Throwable error, RetryHint hint, Language language) {
        List<Throwable> chain = Stream.iterate(error, Objects::nonNull, Throwable::getCause)
                .limit(16)
                .toList();
        int status = first(chain, Answered.class).map(Answered::status).orElse(0);
        String kind = switch (status) {
            case 401, 407 -> "signIn";
            case 403 -> "denied";
            case 404, 410 -> "missing";
            case 408, 504 -> "timeout";
            case 429, 503 -> "busy";
            default -> status >= 500 ? "server" : "";
        };
        Map<String, String> told =
                first(chain, FieldErrors.class).map(FieldErrors::fieldErrors).orElse(Map.of());
        if (kind.isEmpty() && !told.isEmpty()) {
            return told.entrySet().stream()
                    .flatMap(one -> one.getValue().lines().map(line -> lineOf(one.getKey(), language.text(line))))
                    .limit(MOST_LINES)
                    .collect(Collectors.joining("\n"));
        }
        return language.text("sluice.failure." + (kind.isEmpty() ? kindOf(chain, hint, status) : kind));
    }

    private static String kindOf(List<Throwable> chain, RetryHint hint, int status) {
        if (hint.isUnreachable()
                || first(chain, ConnectException.class).isPresent()
                || first(chain, UnknownHostException.class).isPresent()) {
            return "offline";
        }
        if (first(chain, TimeoutException.class).isPresent()
                || first(chain, InterruptedIOException.class).isPresent()) {
            return "timeout";
        }
        return hint.isConflict()
                ? "conflict"
                : status >= 400 || first(chain, FieldErrors.class).isPresent() ? "refused" : "failed";
    }

    /** "must not be blank" says nothing without its field. */
    private static String lineOf(String field, String text) {
        String line =
                text.toLowerCase(Locale.ROOT).contains(field.toLowerCase(Locale.ROOT)) ? text : field + ": " + text;
        return line.codePointCount(0, line.length()) > LONGEST_LINE
                ? line.substring(0, line.offsetByCodePoints(0, LONGEST_LINE)) + "…"
                : line;
    }

    private static <T> Optional<T> first(List<Throwable> chain, Class<T> type) {
        return chain.stream().filter(type::isInstance).map(type::cast).findFirst();
    }
}
