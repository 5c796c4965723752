#include "app/view_options.h"

#include "app/common_options.h"
#include "app/programs/processor_options.h"
#include "engine/core/text.h"

#include <fmt/format.h>

namespace cachescope {

void ViewOptions::declare(Arguments arguments)
{
    using Text = const std::string&;
    declarePluginOption(arguments, m_plugins);
    arguments.option("--policy", "LIST", policyHelp("belady,lru,lfuda,fifo,arc,s3fifo"),
                     [this](Text text) { m_policies = policiesNamed(text); });
    declareUnitOption(arguments, m_unit);
    declareMetricOption(arguments, m_metric);
    arguments.option("--capacity", "A[,B]", "The two marked capacities: 4096, 32KiB or 10%", [this](Text text) {
        for (Text part : splitAt(text, ','))
            m_capacities.push_back(CapacitySpec::parse(part));
        if (m_capacities.size() > m_given.capacities.size())
            throw UsageError("give one or two capacities");
    });
    arguments.option("--window", "N", "The working set's window, in records",
                     [this](Text text) { m_given.window = Records(countArgument(text, 1)); });
    arguments.option("--hit-rate", "RATE", "A target, such as 0.9: shows the capacity that each policy needs",
                     [this](Text text) { m_given.targetHitRate = shareArgument(text); });
    declareLatencyOption(arguments, m_given.latencies);
    arguments.flag("--written", "Shows what each policy writes into the cache", [this] { m_given.wantsWrites = true; });
    arguments.option("--seed", "N", seedHelp, [this](Text text) { m_seed = countArgument(text); });
    m_features.push_back(std::make_unique<ProcessorOptions>());
    for (const auto& feature : m_features)
        feature->declareUnder(arguments);
}

View ViewOptions::appliedTo(View view) const
{
    for (const Policy& plugin : m_plugins)
        view.setShown(plugin, true);
    view.policies = m_policies.value_or(view.policies);
    view.wantsWrites = view.wantsWrites || m_given.wantsWrites;
    for (std::size_t marker = 0; marker < m_capacities.size(); ++marker) {
        view.capacities.at(marker) = m_capacities[marker];
        view.unit = m_capacities[marker].unit().value_or(view.unit);
    }
    view.unit = m_unit.value_or(view.unit);
    view.choosesUnit = view.choosesUnit && !m_unit && std::ranges::none_of(m_capacities, [](const CapacitySpec& spec) {
                           return spec.unit().has_value();
                       });
    view.metric = m_metric.value_or(view.metric);
    view.window = m_given.window ? m_given.window : view.window;
    view.targetHitRate = m_given.targetHitRate ? m_given.targetHitRate : view.targetHitRate;
    view.latencies = m_given.latencies ? m_given.latencies : view.latencies;
    view.seed = m_seed.value_or(view.seed);
    for (const auto& feature : m_features)
        feature->applyTo(view);
    return view;
}

View ViewOptions::appliedTo(View view, const TraceInfo& info) const
{
    view.suitPoliciesTo(info);
    if (info.observedServer && info.isSized && m_capacities.empty())
        view.unit = Unit::Bytes;
    return appliedTo(std::move(view));
}

void ViewOptions::check(const TraceInfo& info) const
{
    if (m_metric == Metric::Bytes || m_unit == Unit::Bytes)
        requireSizes(info);
    for (const auto& feature : m_features)
        feature->check(info);
    const Unit unit = info.isSized ? appliedTo({}).unit : Unit::Items;
    for (const CapacitySpec& spec : m_capacities) {
        if (spec.resolve(info, unit).unit != unit)
            throw UsageError("give --capacity and --unit all in bytes, or all in objects");
    }
    for (const Policy& policy : m_policies.value_or(std::vector<Policy>())) {
        if (const std::string reason = Circumstances::of(info, unit).whyUnusable(policy); !reason.empty())
            fmt::print(stderr, "note: {} is left out: it {}\n", policy.name(), reason);
    }
}

} // namespace cachescope
