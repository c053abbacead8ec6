package sluice.http;

import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import okhttp3.HttpUrl;
import org.jspecify.annotations.Nullable;
import sluice.async.internal.run.Job;
import sluice.http.internal.request.Body;

/** Decides which call of a versioned worker is the one that writes the record. On the worker's thread. */
final class IfMatch {
    private IfMatch() {}

    /** Returns the header's value, if the call is to have one. */
    static Optional<String> of(Job job, Endpoint endpoint, HttpUrl url, boolean toBackEnd) {
        String version = job.call.version;
        if (version == null || endpoint.skipsVersion) {
            return Optional.empty();
        }
        String record = job.call.record.get();
        boolean namesRecord = Stream.concat(
                        url.pathSegments().stream(),
                        url.queryParameterNames().stream().map(url::queryParameter))
                .anyMatch(part -> isPartOf(record, part));
        boolean posts = endpoint.method.equals("POST");
        if (posts && !namesRecord && version.matches("0?")) {
            return Optional.empty(); // It creates the record, under an id of the client's.
        }
        boolean writesRecord;
        if (job.service(job.action().worker()) instanceof HttpWorker
                || (endpoint.body instanceof Body.OfJson json && json.holds(job.call.argument))) {
            writesRecord = true;
        } else if (endpoint.body == null
                || endpoint.body instanceof Body.OfJson
                || endpoint.body instanceof Body.OfForm) {
            writesRecord = namesRecord || (toBackEnd && !posts && endpoint.values.isEmpty());
        } else {
            writesRecord = toBackEnd && isPartOf(record, url.pathSegments().get(url.pathSize() - 1));
        }
        job.call.offeredVersion(writesRecord || endpoint.headers.get("If-Match") != null);
        return writesRecord ? Optional.of(version.endsWith("\"") ? version : '"' + version + '"') : Optional.empty();
    }

    /** A key may be made of several values, and a segment may end in a format, as 7.json does. */
    private static boolean isPartOf(String record, @Nullable String part) {
        return part != null
                && !part.isEmpty()
                && (part.startsWith(record + ".")
                        || Pattern.compile("(^|[\\[=, /:])" + Pattern.quote(part) + "($|[\\], /:])")
                                .matcher(record)
                                .find());
    }
}
