package sluice.async.internal.ids;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import sluice.collection.Entities;
import sluice.store.Reset;
import sluice.store.Slice;

/**
 * What a store knows of the ids and versions that its writes have got. Immutable.
 *
 * @param byTemporary the outcome of each create
 * @param byReal the same, of those that succeeded, by their kind and real id
 * @param versions what this client's own writes have made of each record's version, oldest first
 * @param former outcomes that a sign-out has taken off the disk, for views that still have their temporary ids
 */
public record Assigned(
        Entities<Object, Alias> byTemporary,
        Entities<List<Object>, Alias> byReal,
        Entities<String, Succession> versions,
        Entities<Object, Alias> former) {
    private static final int MOST_VERSIONS = 16;
    private static final int MOST_REFUSALS = 1000;

    public static final Assigned NONE = new Assigned(
            Entities.keyedBy(Alias::temporary),
            Entities.keyedBy(alias -> List.of(alias.kind, alias.real.orElseThrow())),
            Entities.keyedBy(Succession::record),
            Entities.keyedBy(Alias::temporary));

    /** It stays through a Reset, as the outbox does. A sign-out leaves what is still needed. */
    public static final Slice<Assigned> SLICE = Slice.of("sluice/ids", NONE)
            .on(Reset.class, (known, reset) -> known)
            .automatic();

    /**
     * The outcome of a create.
     *
     * @param kind the name of the kind of id
     * @param temporary the id by which the application knows the record
     * @param real the server's id, if it has succeeded
     * @param refusal otherwise, why not
     */
    public record Alias(String kind, Object temporary, Optional<Object> real, String refusal) {}

    /**
     * Versions of one record that only this client's own writes have replaced.
     *
     * @param replaced those versions
     * @param latest the one that they have led to
     * @param lastWrite the id of the durable write that has made it, or ""
     */
    public record Succession(String record, List<String> replaced, String latest, String lastWrite) {}

    /** Returns the outcome of a create. */
    public Optional<Alias> outcomeOf(Object temporary) {
        return byTemporary.get(temporary).or(() -> former.get(temporary));
    }

    /** Returns this with some outcomes as former ones, and with the versions of some records alone. */
    Assigned without(List<Alias> leaving, Set<String> recordsThatStay) {
        Set<Alias> gone = Set.copyOf(leaving);
        return new Assigned(
                byTemporary.removeIf(gone::contains),
                byReal.removeIf(gone::contains),
                versions.removeIf(one -> !recordsThatStay.contains(one.record)),
                former.putAll(leaving));
    }

    /** Returns this with the outcome of a create. */
    public Assigned with(Alias alias) {
        return new Assigned(
                byTemporary.put(alias),
                // A server may answer two creates with one record, whose row keeps its key.
                alias.real.isPresent() && !byReal.containsKey(byReal.keyOf(alias)) ? byReal.put(alias) : byReal,
                versions,
                former.remove(alias.temporary));
    }

    /** Returns this with a succession, as the newest. */
    public Assigned with(Succession succession) {
        return new Assigned(
                byTemporary, byReal, versions.remove(succession.record).put(succession), former);
    }

    /** Returns what was known earlier, with this on top. */
    public Assigned over(Assigned earlier) {
        Assigned all = new Assigned(earlier.byTemporary, earlier.byReal, earlier.versions, former);
        for (Alias alias : byTemporary) {
            all = all.with(alias);
        }
        for (Succession succession : versions) {
            all = all.with(succession);
        }
        return all;
    }

    /** Returns what is left once real ids have replaced the temporary ones: why the latest creates have failed. */
    public Assigned onlyRefusals() {
        List<Alias> refused =
                byTemporary.stream().filter(alias -> alias.real.isEmpty()).toList();
        return new Assigned(
                NONE.byTemporary.putAll(refused.subList(Math.max(0, refused.size() - MOST_REFUSALS), refused.size())),
                NONE.byReal,
                NONE.versions,
                NONE.former);
    }

    /** Returns this with nothing known of a record's versions. */
    Assigned withoutVersions(String record) {
        return new Assigned(byTemporary, byReal, versions.remove(record), former);
    }

    /**
     * Returns the version to send for a write that was based on one. A repeat after a crash goes out as it did before.
     */
    String versionToSend(String record, String base, String write) {
        return versions.get(record)
                .filter(own -> own.replaced.contains(base))
                .map(own -> !write.isEmpty() && own.lastWrite.equals(write)
                        ? own.replaced.get(own.replaced.size() - 1)
                        : own.latest)
                .orElse(base);
    }

    /**
     * Returns this after an own write that was sent with one version and has made another. Versions in use are kept.
     */
    Assigned after(String record, String sent, String made, String write, Predicate<String> inUse) {
        if (versions.get(record).filter(own -> own.latest.equals(made)).isPresent()) {
            return this;
        }
        List<String> replaced = new ArrayList<>(versions.get(record)
                .filter(own -> own.latest.equals(sent))
                .map(Succession::replaced)
                .orElse(List.of()));
        replaced.add(sent);
        replaced.remove(made);
        replaced.subList(0, Math.max(0, replaced.size() - MOST_VERSIONS)).removeIf(inUse.negate());
        return with(new Succession(record, List.copyOf(replaced), made, write));
    }
}
