package dev.slackline.server;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.domain.properties.HasModifiers;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final JavaClasses CODE = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("dev.slackline");

    private static void forbid(String from, String... to) {
        noClasses()
                .that()
                .resideInAPackage(from)
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(to)
                .check(CODE);
    }

    @Test
    void packagesFormNoCycle() {
        slices().matching("dev.slackline.(**)").should().beFreeOfCycles().check(CODE);
    }

    @Test
    void modulesUseOnlyWhatIsBelowThem() {
        forbid("dev.slackline.protocol..", "dev.slackline.engines..", "dev.slackline.server..", "io.vertx..");
        forbid(
                "dev.slackline.engines..",
                "dev.slackline.protocol..",
                "dev.slackline.server..",
                "org.apache.kafka..",
                "io.vertx..");
    }

    @Test
    void sessionsDoNoInputOrOutput() {
        forbid(
                "dev.slackline.server.session..",
                "org.apache.kafka..",
                "io.vertx..",
                "java.net..",
                "java.nio.file..",
                "dev.slackline.protocol.client..");
    }

    @Test
    void onlyTheEmbeddedBrokerUsesKafkasInternals() {
        noClasses()
                .that()
                .resideOutsideOfPackage("dev.slackline.server.broker")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("kafka..")
                .check(CODE);
    }

    @Test
    void theJavaApiShowsOnlyItsOwnTypesAndTheJdks() {
        assertShowsOnlyItself(Set.of("dev.slackline.protocol", "dev.slackline.protocol.client"));
    }

    @Test
    void theEmbeddedTimerShowsOnlyItsOwnTypesAndTheJdks() {
        assertShowsOnlyItself(Set.of("dev.slackline.engines.embed"));
    }

    @Test
    void theEmbeddedTimerCanGrowByMethodsAlone() {
        assertThat(exported(Set.of("dev.slackline.engines.embed"))).isNotEmpty().allSatisfy(type -> {
            assertThat(type.getModifiers()).as(type.getName()).contains(JavaModifier.FINAL);
            assertThat(type.getConstructors()).noneMatch(ArchitectureTest::isVisible);
        });
    }

    private static List<JavaClass> exported(Set<String> api) {
        return CODE.stream()
                .filter(type -> api.contains(type.getPackageName()) && isVisible(type))
                .toList();
    }

    private static void assertShowsOnlyItself(Set<String> api) {
        Predicate<JavaClass> forUsers = type -> type.isPrimitive()
                || type.getPackageName().startsWith("java.")
                || (api.contains(type.getPackageName()) && isVisible(type));
        assertThat(exported(api)).isNotEmpty().allSatisfy(type -> {
            assertThat(type.getAllClassesSelfIsAssignableTo())
                    .as(type.getName())
                    .allMatch(forUsers);
            assertThat(type.getMembers())
                    .filteredOn(ArchitectureTest::isVisible)
                    .allSatisfy(member -> assertThat(member.getAllInvolvedRawTypes())
                            .as(member.getFullName())
                            .allMatch(forUsers));
        });
    }

    private static boolean isVisible(HasModifiers part) {
        return part.getModifiers().contains(JavaModifier.PUBLIC)
                || part.getModifiers().contains(JavaModifier.PROTECTED);
    }
}
