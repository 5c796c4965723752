#include "engine/policies/plugins/plugin.h"

#include "engine/api/cachescope/policy.h"
#include "engine/core/named_rows.h"
#include "engine/policies/registry.h"
#include "engine/policies/structures/evicting_cache.h"

#include <fmt/format.h>

#include <dlfcn.h>

#include <filesystem>
#include <map>
#include <mutex>

namespace cachescope {
namespace {

template <typename Weights>
class PluginOrder
{
public:
    PluginOrder(const CacheSetup& setup, const CacheScopePolicy* policy)
        : m_policy(*policy)
        , m_weights(setup)
        , m_isResident(setup.keyCount())
        , m_state(nullptr, policy->destroy)
    {
        const CacheScopeCache cache{static_cast<std::uint32_t>(setup.keyCount()), setup.capacity.amount, setup.seed,
                                    setup.parameters.values.data()};
        m_state.reset(policy->create(&cache));
        if (!m_state)
            throw ResourceError(fmt::format("the plugin {} could not create a cache", policy->name));
    }

    bool touch(KeyId id)
    {
        if (m_isResident[id])
            m_policy.hit(m_state.get(), id);
        return m_isResident[id];
    }

    void insert(KeyId id)
    {
        m_isResident[id] = true;
        m_policy.insert(m_state.get(), id, m_weights(id));
    }

    KeyId nextVictim()
    {
        const KeyId id = m_policy.victim(m_state.get());
        if (id >= m_isResident.size() || !m_isResident[id])
            throw Problem(
                fmt::format("the plugin {} chose key {} as its victim, which is not cached", m_policy.name, id));
        return id;
    }

    void evict(KeyId id) { leave(id, true); }
    void remove(KeyId id) { leave(id, false); }
    bool contains(KeyId id) const { return m_isResident[id]; }
    void prefetch(KeyId id) const { m_isResident.prefetch(id); }

private:
    void leave(KeyId id, bool isEvicted)
    {
        m_isResident[id] = false;
        m_policy.remove(m_state.get(), id, isEvicted ? 1 : 0);
    }

    CacheScopePolicy m_policy;
    Weights m_weights;
    Column<bool> m_isResident;
    std::unique_ptr<void, void (*)(void*)> m_state;
};

/// Commas and colons are separators in lists of policies, and "all" and "unlimited" have meanings of their own there
/// and in saved files.
bool isPlainName(const char* name)
{
    const std::string_view text = name ? name : "";
    return !text.empty() && text.size() <= 40 && !isOneOf(text, "all unlimited")
           && std::ranges::all_of(text, [](char c) { return isLetter(c) || isDigit(c) || c == '-' || c == '_'; });
}

std::vector<PolicyParameter> parametersOf(const CacheScopePolicy& policy)
{
    std::vector<PolicyParameter> parameters;
    for (const CacheScopeParameter& one : std::span(policy.parameters, policy.parameters ? policy.parameterCount : 0)) {
        if (!isPlainName(one.name) || findNamed(parameters, one.name) || findNamed(Admission::parameters(), one.name))
            throw InputError("each parameter needs a name of its own, of letters, digits, '-' and '_'");
        if (!(one.lowest <= one.usual && one.usual <= one.highest))
            throw InputError(fmt::format("the usual value of its parameter {} is outside the range", one.name));
        parameters.push_back(
            {one.name, printable(one.explanation ? one.explanation : ""), one.usual, one.lowest, one.highest});
    }
    return parameters;
}

PolicyKind kindOf(const CacheScopePolicy* policy)
{
    if (!policy)
        throw InputError("it does not define cachescope_policy, as <cachescope/policy.h> describes");
    if (policy->version != CACHESCOPE_POLICY_VERSION)
        throw InputError(
            fmt::format("it was built for version {} of <cachescope/policy.h>, and this CacheScope takes version {}",
                        policy->version, CACHESCOPE_POLICY_VERSION));
    if (!isPlainName(policy->name))
        throw InputError("it needs a name of up to 40 letters, digits, '-' and '_', other than 'all' and 'unlimited'");
    for (const auto& [isSet, name] : {std::pair(policy->create != nullptr, "create"),
                                      {policy->destroy != nullptr, "destroy"},
                                      {policy->insert != nullptr, "insert"},
                                      {policy->hit != nullptr, "hit"},
                                      {policy->victim != nullptr, "victim"},
                                      {policy->remove != nullptr, "remove"}}) {
        if (!isSet)
            throw InputError(fmt::format("its cachescope_policy has no {} function", name));
    }
    const auto make = [policy](const CacheSetup& setup) {
        if (setup.capacity.unit == Unit::Bytes)
            return makeSimulator<CacheWeighing<PluginOrder>::Type<ByteWeights>>(setup, policy);
        return makeSimulator<CacheWeighing<PluginOrder>::Type<ItemWeights>>(setup, policy);
    };
    const std::string explanation = printable(policy->explanation ? policy->explanation : "From a plugin.");
    return {.name = policy->name,
            .title = policy->name,
            .explanation = explanation,
            .winsWhen = explanation,
            .make = make,
            .parameters = parametersOf(*policy),
            .usesSeed = true};
}

} // namespace

Policy loadPlugin(const std::string& path)
{
    static std::mutex mutex;
    static std::map<void*, Policy> loaded;
    const std::lock_guard lock(mutex);
    const auto refusal = [&](std::string_view why) {
        return InputError(fmt::format("{}: cannot be loaded as a plugin: {}", printable(path), why));
    };
    // A bare name would be looked for among the system's libraries.
    const std::string whole = std::filesystem::absolute(path.empty() ? "." : path);
    void* const library = ::dlopen(whole.c_str(), RTLD_NOW | RTLD_LOCAL);
    if (!library) {
        const std::string_view why = ::dlerror(); // NOLINT(concurrency-mt-unsafe): glibc keeps one for each thread
        throw refusal(printable(why.starts_with(whole + ": ") ? why.substr(whole.size() + 2) : why));
    }
    if (const auto earlier = loaded.find(library); earlier != loaded.end())
        return earlier->second;
    try {
        const auto* policy = static_cast<const CacheScopePolicy*>(::dlsym(library, "cachescope_policy"));
        return loaded.emplace(library, registerPolicy(kindOf(policy))).first->second;
    } catch (const Problem& problem) {
        // Unload the library, or dlopen() would not read a corrected file of the same name.
        ::dlclose(library);
        throw refusal(problem.what());
    }
}

} // namespace cachescope
