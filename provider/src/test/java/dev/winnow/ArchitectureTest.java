package dev.winnow;

import static com.tngtech.archunit.base.DescribedPredicate.alwaysTrue;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.equivalentTo;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;

import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.junit.AnalyzeClasses;
import com.tngtech.archunit.junit.ArchTest;
import com.tngtech.archunit.lang.ArchRule;

@AnalyzeClasses(packages = "dev.winnow", importOptions = ImportOption.DoNotIncludeTests.class)
class ArchitectureTest {
    @ArchTest
    static final ArchRule DEPENDENCIES_POINT_ONE_WAY = layeredArchitecture()
            .consideringOnlyDependenciesInLayers()
            .layer("api")
            .definedBy("dev.winnow")
            .layer("jcache")
            .definedBy("dev.winnow.internal.jcache")
            .layer("management")
            .definedBy("dev.winnow.internal.management")
            .layer("config")
            .definedBy("dev.winnow.internal.config")
            .layer("store")
            .definedBy("dev.winnow.internal.store")
            .layer("policy")
            .definedBy("dev.winnow.internal.policy")
            .layer("sketch")
            .definedBy("dev.winnow.internal.sketch")
            .whereLayer("sketch")
            .mayNotAccessAnyLayer()
            .whereLayer("api")
            .mayNotAccessAnyLayer()
            .whereLayer("jcache")
            .mayNotBeAccessedByAnyLayer()
            .whereLayer("management")
            .mayOnlyAccessLayers("api", "config")
            .whereLayer("config")
            .mayOnlyAccessLayers("api")
            .whereLayer("store")
            .mayOnlyAccessLayers("api", "policy", "sketch")
            .whereLayer("policy")
            .mayOnlyAccessLayers("api", "sketch")
            .ignoreDependency(equivalentTo(WinnowCachingProvider.class), alwaysTrue())
            .ensureAllClassesAreContainedInArchitecture();

    @ArchTest
    static final ArchRule THE_STORE_KNOWS_NO_JCACHE = noClasses()
            .that()
            .resideInAnyPackage("..store", "..policy", "..sketch")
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
}
