package dev.winnow.internal.config;

import static dev.winnow.internal.config.Setting.ADMISSION;
import static dev.winnow.internal.config.Setting.AGING;
import static dev.winnow.internal.config.Setting.COUNTING;
import static dev.winnow.internal.config.Setting.DECAY;
import static dev.winnow.internal.config.Setting.EXPIRE_AFTER_WRITE;
import static dev.winnow.internal.config.Setting.POLICY;
import static dev.winnow.internal.config.Setting.REFRESH_AFTER_WRITE;
import static dev.winnow.internal.config.Setting.SHADOW;
import static dev.winnow.internal.config.Setting.SHARDS;
import static dev.winnow.internal.config.Setting.TRIAL_PERCENT;
import static dev.winnow.internal.config.Setting.TRIAL_POLICY;
import static dev.winnow.internal.config.Setting.TRIAL_TOLERANCE;

import dev.winnow.EvictionPolicy;
import dev.winnow.internal.support.Text;
import java.time.Duration;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Warns of valid settings that cannot do their work in one cache, because of its other settings. */
final class IdleSettings {
    private final CacheSpec spec;
    private final List<Layer> layers;

    private IdleSettings(CacheSpec spec, List<Layer> layers) {
        this.spec = spec;
        this.layers = layers;
    }

    /** Checks a cache, given the layers that apply to it, strongest first. */
    static void warn(CacheSpec spec, List<Layer> layers) {
        IdleSettings check = new IdleSettings(spec, layers);
        spec.emptyShardsWarning(spec.capacity()).ifPresent(problem -> check.warn(SHARDS, problem));
        check.checkTuning();
        check.checkTrial();
        check.checkRefresh();
    }

    /** Checks a manager's layers. A default bound leaves no cache for the budget. */
    static void warnOfIdleBudget(List<Layer> layers) {
        if (layers.stream().anyMatch(layer -> layer.scope().isDefault() && layer.statesAny(Setting.BOUNDS))) {
            layers.stream()
                    .filter(layer -> layer.states(Setting.MEMORY_BUDGET))
                    .forEach(layer -> layer.warnOnce(
                            Setting.MEMORY_BUDGET, "It has no effect, as winnow.default gives every cache a bound."));
        }
    }

    private void checkTuning() {
        Set<EvictionPolicy> running = EnumSet.of(spec.get(POLICY));
        running.addAll(spec.get(SHADOW).members());
        spec.find(TRIAL_POLICY).ifPresent(running::add);
        String ignored = "The policy " + spec.get(POLICY).name().toLowerCase(Locale.ROOT)
                + " ignores it. Did you mean to set policy to ";
        if (running.equals(Set.of(EvictionPolicy.ADAPTIVE))) {
            warnUnlessOverridden(DECAY, POLICY, ignored + "an exact one, such as fbr?");
            warnUnlessOverridden(ADMISSION, POLICY, ignored + "an exact one, such as lru?");
        }
        if (!running.contains(EvictionPolicy.FBR) && !running.contains(EvictionPolicy.MFU)) {
            warnUnlessOverridden(COUNTING, POLICY, ignored + "fbr or mfu?");
            warnUnlessOverridden(AGING, POLICY, ignored + "fbr or mfu?");
        } else if (spec.get(COUNTING).equals("estimated")) {
            warnUnlessOverridden(AGING, COUNTING, "It has no effect, as estimated counts are always halved.");
        } else if (spec.get(AGING).isContinuous() && spec.get(DECAY).equals(Decay.OFF)) {
            warnUnlessOverridden(AGING, DECAY, "It has no effect without an interval. Set decay, for example to 10x.");
        }
    }

    private void checkTrial() {
        Optional<EvictionPolicy> candidate = spec.find(TRIAL_POLICY);
        if (candidate.isEmpty()) {
            Stream.concat(Stream.of(TRIAL_PERCENT, TRIAL_TOLERANCE), Setting.TRIAL_LIMITS.stream())
                    .filter(setting -> spec.find(setting).isPresent())
                    .filter(setting -> source(setting)
                            .filter(layer -> layer.scope().isExact())
                            .isPresent())
                    .forEach(setting -> warn(setting, "It has no effect without a trial-policy."));
        } else if (candidate.get() == spec.get(POLICY)) {
            warnUnlessOverridden(TRIAL_POLICY, POLICY, "That is the policy already, so no trial runs.");
        }
    }

    private void checkRefresh() {
        Duration refresh = spec.find(REFRESH_AFTER_WRITE).orElse(null);
        Duration lifetime = spec.find(EXPIRE_AFTER_WRITE).orElse(null);
        if (refresh != null && lifetime != null && refresh.compareTo(lifetime) >= 0) {
            warnUnlessOverridden(
                    REFRESH_AFTER_WRITE,
                    EXPIRE_AFTER_WRITE,
                    "An entry expires before it is that old, unless it has a lifetime of its own. Make it shorter than expire-after-write.");
        }
    }

    /** A setting for many caches may be idle in one that was deliberately given something else. */
    private void warnUnlessOverridden(Setting<?> setting, Setting<?> cause, String problem) {
        Scope scope = source(setting).map(Layer::scope).orElse(Scope.DEFAULT);
        if (source(cause)
                .filter(layer -> Scope.NARROWEST_FIRST.compare(layer.scope(), scope) < 0)
                .isEmpty()) {
            warn(setting, problem);
        }
    }

    private void warn(Setting<?> setting, String problem) {
        source(setting)
                .filter(layer -> !layer.value(setting).equals(setting.builtIn()))
                .ifPresent(
                        layer -> layer.warnOnce(setting, problem + " The cache is " + Text.quote(spec.name()) + "."));
    }

    private Optional<Layer> source(Setting<?> setting) {
        return layers.stream().filter(layer -> layer.states(setting)).findFirst();
    }
}
