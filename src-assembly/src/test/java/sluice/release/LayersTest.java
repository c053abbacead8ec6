package sluice.release;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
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
import java.util.stream.Stream;
import javafx.application.Platform;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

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
        "sluice.testing"
    };

    @ParameterizedTest
    @CsvSource({
        "store,store",
        "collection,store",
        "async,store collection",
        "query,store collection async",
        "form,store collection async",
        "live,store collection async",
        "history,store async",
        "testing,store async live",
        "json,collection",
        "persist,store collection async query form json",
        "sqlite,persist json",
        "http,store collection async query form live json",
        "auth,store async json http",
        "keychain,store auth",
        "devtools,store collection async history json",
        "fx,store collection async query form live history"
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
    void packagesHaveNoCycle() {
        SliceAssignment withTheirInternals = new SliceAssignment() {
            @Override
            public SliceIdentifier getIdentifierOf(JavaClass type) {
                return type.getPackageName().startsWith("sluice.")
                        ? SliceIdentifier.of(type.getPackageName().replaceFirst("\\.internal.*", ""))
                        : SliceIdentifier.ignore();
            }

            @Override
            public String getDescription() {
                return "packages, each with its internal package";
            }
        };
        slices().assignedFrom(withTheirInternals).should().beFreeOfCycles().check(ALL);
    }

    @Test
    void theCoreUsesNoFrameworkAndNoReflection() {
        noClasses()
                .that()
                .resideInAnyPackage(CORE)
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("javafx..", "com.google..", "okhttp3..", "java.lang.reflect..")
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
