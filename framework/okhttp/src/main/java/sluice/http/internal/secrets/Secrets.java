package sluice.http.internal.secrets;

import static java.util.Objects.requireNonNullElse;

import java.io.InterruptedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import okhttp3.Headers;
import okhttp3.HttpUrl;
import okhttp3.Request;
import okhttp3.Response;
import org.jspecify.annotations.Nullable;
import sluice.http.internal.HeaderKinds;
import sluice.json.internal.Text;

/** Decides what of one call may be shown in an error or in the state. On the worker's thread. */
public final class Secrets {

    private static final int LOOKED_AT = 16_384;
    private static final int LONGEST_EXCERPT = 200;
    private static final int LONGEST_PROBLEM = 600;
    private static final int LONGEST_SEGMENT = 60;
    private static final Pattern WORD = Pattern.compile("[\\w.-]{0,16}");
    private static final Pattern TOLD_OF_SIGN_IN =
            Pattern.compile("(?i)content-(type|length)|date|retry-after|.*rate-?limit.*");
    private static final Pattern NEVER_SECRET = Pattern.compile(
            "(?i)content-(type|length|encoding)|date|etag|vary|server|connection|keep-alive|cache-control|transfer-encoding|.*[cx]srf.*");
    private static final Pattern PARAMETER = Pattern.compile("([?&#;]([\\w.-]++)=)[^&#;>\\s]*+");

    private final List<String> inUrl;
    private final boolean confidential;
    private final List<Request> requests = new ArrayList<>(3);
    private final List<Headers> answers = new ArrayList<>(1);
    private @Nullable SentSecrets found;

    /** @param confidential whether it is part of a sign-in or refresh, of which nothing is quoted */
    public Secrets(List<String> inUrl, boolean confidential) {
        this.inUrl = inUrl;
        this.confidential = confidential;
    }

    public void sent(Request request) {
        requests.add(request);
        found = null;
    }

    public void received(Response response) {
        answers.add(response.headers());
        found = null;
    }

    /** Returns the method and the URL, without its query and what else may be secret. */
    public String describe(Request request) {
        HttpUrl url = request.url();
        Masking credentials = maskingOf(found().certain);
        String path = url.encodedPathSegments().stream()
                .map(segment -> segment.replaceFirst(";.*", ""))
                .map(segment -> confidential && !WORD.matcher(segment).matches() ? Masking.MASK : segment)
                .map(segment -> Text.cut(credentials.applyTo(segment), LONGEST_SEGMENT))
                .collect(Collectors.joining("/"));
        return request.method() + " " + url.redact().replace("...", "") + Text.cut(path, LONGEST_EXCERPT);
    }

    /** Returns the start of a body on one line, or "" if it must not be quoted. */
    public String excerpt(String body) {
        return confidential || found().isIncomplete
                ? ""
                : Text.cut(
                        masking()
                                .applyTo(Text.cut(body, LOOKED_AT))
                                .replaceAll("\\s+", " ")
                                .strip(),
                        LONGEST_EXCERPT);
    }

    /** Returns a message that may quote the call or its answer, as it can be shown. */
    public String told(String message) {
        return Text.cut(masking().applyTo(Text.cut(message, LOOKED_AT)), LONGEST_PROBLEM);
    }

    /** Returns what can be said of a failure whose message may quote the answer. */
    public String told(Throwable failure, String message) {
        boolean mayQuote = !(failure instanceof java.net.SocketException
                || failure instanceof java.net.UnknownHostException
                || failure instanceof javax.net.ssl.SSLException
                || failure instanceof InterruptedIOException);
        return confidential && mayQuote ? failure.getClass().getSimpleName() : told(message);
    }

    /** Returns a cause if a log may show it, and otherwise a stand-in with its class and its stack. */
    @Nullable
    public Throwable shown(@Nullable Throwable cause) {
        if (cause == null || isHarmless(cause, 0)) {
            return cause;
        }
        Throwable standIn =
                new Exception(cause.getClass().getName() + ": " + told(cause, String.valueOf(cause.getMessage())));
        standIn.setStackTrace(cause.getStackTrace());
        return standIn;
    }

    private boolean isHarmless(Throwable failure, int depth) {
        String message = failure.getMessage();
        return depth < 16
                && (message == null || told(failure, message).equals(message))
                && Stream.concat(Stream.ofNullable(failure.getCause()), Stream.of(failure.getSuppressed()))
                        .allMatch(below -> isHarmless(below, depth + 1));
    }

    /** Returns the headers of an answer that may be kept in the state. */
    public Headers keepable(Headers headers) {
        Headers.Builder kept = new Headers.Builder();
        for (int i = 0; i < headers.size(); i++) {
            String name = headers.name(i);
            String value = headers.value(i);
            if (confidential
                    ? TOLD_OF_SIGN_IN.matcher(name).matches()
                    : (NEVER_SECRET.matcher(name).matches() || !holdsCredential(name, value))) {
                kept.addUnsafeNonAscii(name, value.indexOf('=') < 0 ? value : withoutSecretParameters(value));
            }
        }
        return kept.build();
    }

    /** A server that takes its token in a header of some name hands out the next one in that, too. */
    private boolean holdsCredential(String name, String value) {
        if (SecretNames.isSecret(name)) {
            return true;
        }
        Set<String> secrets = found().certain;
        String beside = withoutSecretParameters(value);
        return secrets.stream().anyMatch(secret -> secret.length() > 5 && beside.contains(secret))
                || requests.stream()
                        .flatMap(request -> request.headers(name).stream())
                        .anyMatch(
                                sent -> !sent.isEmpty() && secrets.contains(sent.substring(sent.lastIndexOf(' ') + 1)));
    }

    private static String withoutSecretParameters(String value) {
        return PARAMETER
                .matcher(value)
                .replaceAll(found -> Matcher.quoteReplacement(
                        SecretNames.isSecret(found.group(2)) || found.group(2).equals("code")
                                ? found.group(1) + Masking.MASK
                                : found.group()));
    }

    private SentSecrets found() {
        if (found == null) {
            SentSecrets all = new SentSecrets(requests, answers);
            all.certain.addAll(inUrl);
            found = all;
        }
        return found;
    }

    private static Masking maskingOf(Set<String> credentials) {
        Masking masking = new Masking();
        credentials.forEach(masking::credential);
        return masking;
    }

    private Masking masking() {
        Masking all = maskingOf(found().certain);
        found().likely.forEach(all::credential);
        for (Request request : requests) {
            request.headers().forEach(header -> {
                String name = header.getFirst();
                if (!HeaderKinds.isHarmless(name)
                        && !name.equalsIgnoreCase("Host")
                        && !name.equalsIgnoreCase("Connection")) {
                    all.doubtful(header.getSecond().substring(header.getSecond().lastIndexOf(' ') + 1));
                }
            });
            for (int i = 0; i < request.url().querySize(); i++) {
                all.doubtful(requireNonNullElse(request.url().queryParameterValue(i), ""));
            }
        }
        return all;
    }
}
