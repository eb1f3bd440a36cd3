package dev.winnow;

import static com.tngtech.archunit.base.DescribedPredicate.alwaysTrue;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.equivalentTo;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noFields;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.junit.AnalyzeClasses;
import com.tngtech.archunit.junit.ArchTest;
import com.tngtech.archunit.lang.ArchRule;
import com.tngtech.archunit.library.Architectures.LayeredArchitecture;
import dev.winnow.internal.cache.CacheFactory;
import java.util.ArrayList;
import java.util.List;

@AnalyzeClasses(packages = "dev.winnow", importOptions = ImportOption.DoNotIncludeTests.class)
class ArchitectureTest {
    /** From the top down. A package may use those in its own row and below, and the public API. */
    private static final List<List<String>> LAYERS = List.of(
            List.of("manager"),
            List.of("remote"),
            List.of("cache", "jcache"),
            List.of("management"),
            List.of("ops", "budget"),
            List.of("event", "value", "codec", "stats", "snapshot"),
            List.of("config"),
            List.of("ehcache"),
            List.of("store"),
            List.of("shadow"),
            List.of("policy", "sketch", "memory", "copy"),
            List.of("time", "concurrent", "support"));

    @ArchTest
    static final ArchRule DEPENDENCIES_POINT_DOWN = layers();

    @ArchTest
    static final ArchRule PACKAGES_FORM_NO_CYCLE =
            slices().matching("dev.winnow.internal.(*)..").should().beFreeOfCycles();

    @ArchTest
    static final ArchRule NOBODY_KEEPS_THE_FACTORY = noFields().should().haveRawType(CacheFactory.class);

    @ArchTest
    static final ArchRule THE_STORE_KNOWS_NO_JCACHE = noClasses()
            .that()
            .resideInAnyPackage("..store", "..shadow", "..policy", "..sketch")
            .should()
            .dependOnClassesThat()
            .resideInAPackage("javax.cache..");

    @ArchTest
    static final ArchRule POLICIES_KNOW_NO_LOCK_OR_CLOCK = noClasses()
            .that()
            .resideInAnyPackage("..policy", "..sketch")
            .should()
            .dependOnClassesThat()
            .resideInAnyPackage("java.util.concurrent..", "java.time..")
            .orShould()
            .callMethod(System.class, "nanoTime")
            .orShould()
            .callMethod(System.class, "currentTimeMillis");

    @ArchTest
    static final ArchRule ONLY_THE_XML_PARSER_LOADS_JAVA_XML = noClasses()
            .that()
            .doNotHaveSimpleName("XmlParser")
            .should()
            .dependOnClassesThat()
            .resideInAnyPackage("javax.xml..", "org.xml..", "org.w3c..");

    private static ArchRule layers() {
        LayeredArchitecture architecture = layeredArchitecture()
                .consideringOnlyDependenciesInLayers()
                .layer("api")
                .definedBy("dev.winnow");
        architecture.whereLayer("api").mayNotAccessAnyLayer();
        List<String> below = new ArrayList<>(List.of("api"));
        for (int row = LAYERS.size() - 1; row >= 0; row--) {
            String layer = LAYERS.get(row).toString();
            architecture
                    .layer(layer)
                    .definedBy(LAYERS.get(row).stream()
                            .map(name -> "dev.winnow.internal." + name)
                            .toArray(String[]::new));
            architecture.whereLayer(layer).mayOnlyAccessLayers(below.toArray(String[]::new));
            below.add(layer);
        }
        return architecture
                .ignoreDependency(equivalentTo(WinnowCachingProvider.class), alwaysTrue())
                .ensureAllClassesAreContainedInArchitecture();
    }
}
