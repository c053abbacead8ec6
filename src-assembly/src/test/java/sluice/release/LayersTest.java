package sluice.release;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.belongToAnyOf;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.fields;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.dependencies.SliceAssignment;
import com.tngtech.archunit.library.dependencies.SliceIdentifier;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.function.Function;
import java.util.stream.Stream;
import javafx.application.Platform;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sluice.async.AsyncState;
import sluice.async.Invalidate;
import sluice.async.Network;
import sluice.async.Outbox;
import sluice.async.Patch;
import sluice.async.ServerIds;
import sluice.async.Session;

class LayersTest {
    static final JavaClasses ALL = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .importPackages("sluice");
    static final String[] CORE = {
        "sluice.store",
        "sluice.collection",
        "sluice.async",
        "sluice.query",
        "sluice.form",
        "sluice.live",
        "sluice.history",
        "sluice.failure",
        "sluice.navigation",
        "sluice.testing"
    };
    static final String[] CORE_WITH_ROOMS =
            Stream.of(CORE).map(name -> name + "..").toArray(String[]::new);

    @ParameterizedTest
    @CsvSource({
        "store,store",
        "collection,store",
        "async,store collection",
        "query,store collection async",
        "form,store collection async",
        "live,store collection async",
        "history,store async",
        "failure,store collection async form",
        "navigation,store async",
        "testing,store async live",
        "json,store collection",
        "jackson,json",
        "records,store collection async query form live history",
        "persist,store collection async query form navigation records json",
        "sqlite,persist json",
        "http,store collection async query form live json",
        "rest,store async query records json http",
        "auth,store async json http",
        "keychain,store auth",
        "devtools,store collection async history json",
        "fx,store collection async query form live history navigation",
        "inject,store fx"
    })
    void aPackageUsesOnlyThoseBelowIt(String name, String below) {
        String[] allowed = Stream.of((name + " " + below).split(" "))
                .map(it -> "sluice." + it + "..")
                .toArray(String[]::new);
        noClasses()
                .that()
                .resideInAPackage("sluice." + name + "..")
                .should()
                .dependOnClassesThat(resideInAPackage("sluice..").and(not(resideInAnyPackage(allowed))))
                .check(ALL);
    }

    @Test
    void packagesWithTheirRoomsHaveNoCycle() {
        requireNoCycle(name -> SliceIdentifier.of(name.replaceFirst("\\.internal.*", "")));
    }

    /** A public package is the face of its rooms: it calls them, and they use its types. */
    @Test
    void roomsHaveNoCycle() {
        requireNoCycle(name -> name.contains(".internal") ? SliceIdentifier.of(name) : SliceIdentifier.ignore());
    }

    private static void requireNoCycle(Function<String, SliceIdentifier> sliceOfPackage) {
        SliceAssignment assignment = new SliceAssignment() {
            @Override
            public SliceIdentifier getIdentifierOf(JavaClass type) {
                return type.getPackageName().startsWith("sluice.")
                        ? sliceOfPackage.apply(type.getPackageName())
                        : SliceIdentifier.ignore();
            }

            @Override
            public String getDescription() {
                return "packages";
            }
        };
        slices().assignedFrom(assignment).should().beFreeOfCycles().check(ALL);
    }

    @Test
    void theRunKernelNamesNoneOfItsParts() {
        noClasses()
                .that()
                .resideInAPackage("sluice.async.internal.run")
                .should()
                .dependOnClassesThat(resideInAPackage("sluice.async.internal..")
                        .and(not(resideInAPackage("sluice.async.internal.run")))
                        .or(belongToAnyOf(
                                Session.class,
                                Outbox.class,
                                ServerIds.class,
                                Network.class,
                                Patch.class,
                                Invalidate.class,
                                AsyncState.class)))
                .check(ALL);
    }

    @Test
    void aRunKeepsItsFieldsToItself() {
        fields().that()
                .areDeclaredIn("sluice.async.internal.run.Run")
                .and()
                .areNotStatic()
                .should()
                .bePrivate()
                .check(ALL);
    }

    /**
     * What a definition does must not depend on which classes have been loaded. The keychain keeps a native library.
     */
    @Test
    void theLibrariesHaveNoStaticVariable() {
        fields().that()
                .areStatic()
                .and()
                .areDeclaredInClassesThat()
                .resideOutsideOfPackages("sluice.demo..", "sluice.bench..", "sluice.keychain")
                .should()
                .beFinal()
                .check(ALL);
    }

    @Test
    void theCoreUsesNoFramework() {
        noClasses()
                .that()
                .resideInAnyPackage(CORE_WITH_ROOMS)
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("javafx..", "com.google..", "okhttp3..")
                .check(ALL);
    }

    /** Nothing else can tell apart two values that call themselves equal. */
    @Test
    void theCoreUsesReflectionOnlyToLookAtValues() {
        noClasses()
                .that()
                .resideInAnyPackage(CORE_WITH_ROOMS)
                .and()
                .resideOutsideOfPackage("sluice.store.internal.values")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("java.lang.reflect..")
                .check(ALL);
    }

    @Test
    void theDemosViewsUseNoThreadsAndNothingInternal() {
        noClasses()
                .that()
                .resideInAPackage("sluice.demo..")
                .and()
                .resideOutsideOfPackage("sluice.demo.server")
                .should()
                .callMethod(Platform.class, "runLater", Runnable.class)
                .orShould()
                .dependOnClassesThat()
                .belongToAnyOf(Thread.class, Executor.class, ExecutorService.class)
                .orShould()
                .dependOnClassesThat()
                .resideInAPackage("sluice..internal..")
                .check(ALL);
    }
}
