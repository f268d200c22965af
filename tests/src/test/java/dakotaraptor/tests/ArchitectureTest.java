package dakotaraptor.tests;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.belongToAnyOf;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.fields;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noFields;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import dakotaraptor.vm.board.Hardware;
import dakotaraptor.vm.cpu.Gate;
import dakotaraptor.vm.cpu.UserWatch;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.jar.JarFile;
import org.junit.jupiter.api.Test;

/** The rules that docs/architecture.md states, checked on the classes in the built jar. */
class ArchitectureTest {
    private static final JavaClasses PRODUCT = importProduct();

    /** The machine's packages from the bottom up. Each may use those before it. */
    private static final List<String> MACHINE_LAYERS =
            List.of("isa", "fpu", "elf", "memory", "cpu", "jit", "device", "firmware", "board", "console", "debug");

    private static JavaClasses importProduct() {
        try (JarFile jar = new JarFile(Dakota.ROOT.resolve("target/dakota.jar").toFile())) {
            return new ClassFileImporter()
                    .withImportOption(location -> location.contains("!/dakotaraptor/"))
                    .importJar(jar);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static void mayUseOnly(String layer, String... others) {
        String[] allowed = Arrays.copyOf(others, others.length + 1);
        allowed[others.length] = layer;
        noClasses()
                .that()
                .resideInAPackage(layer)
                .should()
                .dependOnClassesThat(resideInAPackage("dakotaraptor..").and(not(resideInAnyPackage(allowed))))
                .check(PRODUCT);
    }

    @Test
    void theMachineAndTheFileSystemStandAlone() {
        mayUseOnly("dakotaraptor.vm..");
        mayUseOnly("dakotaraptor.easyfs..");
    }

    @Test
    void eachPartOfTheMachineUsesOnlyThoseBelowIt() {
        List<String> layers =
                MACHINE_LAYERS.stream().map(name -> "dakotaraptor.vm." + name).toList();
        classes()
                .that()
                .resideInAPackage("dakotaraptor.vm.*..")
                .should()
                .resideInAnyPackage(layers.toArray(String[]::new))
                .check(PRODUCT);
        for (int i = 0; i < layers.size(); i++) {
            mayUseOnly(layers.get(i), layers.subList(0, i).toArray(String[]::new));
        }
    }

    @Test
    void theKernelKnowsNothingOfTheToolsThatWatchIt() {
        mayUseOnly("dakotaraptor.os..", "dakotaraptor.vm..", "dakotaraptor.easyfs..");
    }

    @Test
    void theKernelTouchesTheMachineOnlyThroughHardware() {
        noClasses()
                .that()
                .resideInAPackage("dakotaraptor.os..")
                .should()
                .dependOnClassesThat(resideInAPackage("dakotaraptor.vm..")
                        .and(not(resideInAnyPackage("dakotaraptor.vm.isa", "dakotaraptor.vm.elf")))
                        .and(not(belongToAnyOf(Hardware.class, Gate.class, UserWatch.class))))
                .check(PRODUCT);
    }

    @Test
    void theKernelHasNoThreadsFilesOrSocketsOfTheHosts() {
        noClasses()
                .that()
                .resideInAPackage("dakotaraptor.os..")
                .should()
                .dependOnClassesThat(resideInAnyPackage("java.nio.file..", "java.net..", "java.util.concurrent..")
                        .or(belongToAnyOf(Thread.class)))
                .check(PRODUCT);
    }

    @Test
    void nothingUsesTheCommandLine() {
        noClasses()
                .that()
                .resideOutsideOfPackage("dakotaraptor.cli")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("dakotaraptor.cli", "picocli..")
                .check(PRODUCT);
    }

    @Test
    void linuxsCallsKnowNothingOfTheToolsEither() {
        mayUseOnly("dakotaraptor.linux..", "dakotaraptor.os..", "dakotaraptor.vm..", "dakotaraptor.easyfs..");
    }

    /** {@code System.in} takes a non-blocking descriptor that has nothing yet for a broken one. */
    @Test
    void standardInputIsReadOnlyThroughTheConsole() {
        noClasses()
                .that()
                .resideOutsideOfPackage("dakotaraptor.vm.console")
                .should()
                .accessField(System.class, "in")
                .check(PRODUCT);
    }

    @Test
    void packagesHaveNoCycles() {
        slices().matching("dakotaraptor.(**)").should().beFreeOfCycles().check(PRODUCT);
    }

    @Test
    void noStaticFieldCanBeAssigned() {
        fields().that().areStatic().should().beFinal().check(PRODUCT);
    }

    @Test
    void noStaticFieldIsACounterOrAPerThreadSlot() {
        noFields()
                .that()
                .areStatic()
                .should()
                .haveRawType(resideInAnyPackage("java.util.concurrent..")
                        .or(belongToAnyOf(ThreadLocal.class, StringBuilder.class, Random.class)))
                .check(PRODUCT);
    }

    @Test
    void everyPackageSaysWhatItIsFor() {
        assertThat(PRODUCT.stream().map(JavaClass::getPackageName).distinct())
                .allMatch(name -> PRODUCT.contain(name + ".package-info"));
    }
}
