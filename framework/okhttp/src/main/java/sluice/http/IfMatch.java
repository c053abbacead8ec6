package sluice.http;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import okhttp3.HttpUrl;
import org.jspecify.annotations.Nullable;
import sluice.async.internal.run.Job;
import sluice.http.internal.request.Body;
import sluice.http.internal.request.Urls;

/** Decides which call of a versioned worker is the one that writes the record. On the worker's thread. */
final class IfMatch {
    private IfMatch() {}

    /** Returns the header's value, if the call is to have one. */
    static Optional<String> of(Job job, Endpoint endpoint, HttpUrl url, boolean toBackEnd) {
        String version = job.call.version;
        Object writtenTo = job.call.writtenTo;
        if (version == null || endpoint.skipsVersion || (writtenTo != null && !writtenTo.equals(url))) {
            return Optional.empty();
        }
        List<String> path = url.pathSegments().stream()
                .filter(segment -> !segment.isEmpty())
                .toList();
        boolean posts = endpoint.method.equals("POST");
        String kind = job.call.kindOfRecord.toLowerCase(Locale.ROOT);
        String record = job.call.record.get();
        boolean namesRecord = Stream.of(
                        path.stream(),
                        url.queryParameterNames().stream().map(url::queryParameter),
                        endpoint.values.stream().map(Urls.Value::text))
                .flatMap(parts -> parts)
                .anyMatch(part -> isPartOf(record, part));
        if (posts
                && !namesRecord
                && !path.isEmpty()
                && path.get(path.size() - 1).equalsIgnoreCase(kind)) {
            return Optional.empty(); // It adds the record to its collection, under an id of the client's.
        }
        boolean uploads = !(endpoint.body == null
                || endpoint.body instanceof Body.OfJson
                || endpoint.body instanceof Body.OfForm);
        // In doubt it is sent: a needless condition fails loudly, and a missing one overwrites unseen.
        boolean writesRecord;
        if (job.service(job.action().worker()) instanceof HttpWorker) {
            writesRecord = true;
        } else if (uploads) {
            writesRecord = toBackEnd && namesRecord && !posts;
        } else if (toBackEnd) {
            writesRecord = namesRecord
                    || (endpoint.body instanceof Body.OfJson json && json.holds(job.call.argument))
                    || url.encodedPath().toLowerCase(Locale.ROOT).contains(kind.replaceFirst("s$", ""))
                    || (!posts && endpoint.values.isEmpty());
        } else {
            writesRecord = namesRecord;
        }
        if (writesRecord
                && namesRecord
                && !posts
                && endpoint.body instanceof Body.OfJson json
                && json.holds(job.call.argument)) {
            job.call.writtenTo = url;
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
