#include "engine/features/programs/recording/frame_decoder.h"

#include "engine/core/humanize.h"

namespace cachescope {
namespace {

constexpr std::size_t knownInstructions = 1U << 15U;

/// One sum of these weights tells whether a frame holds as many references of each kind as its header says.
constexpr std::uint64_t weightOf(Ops ops)
{
    return ops == Ops::Fetch ? 0 : std::uint64_t{1} << 21U * (static_cast<unsigned>(ops) - 1);
}

} // namespace

FrameDecoder::FrameDecoder(const Definitions& definitions, Origins& origins, VariableTracker* variables,
                           Thinning thinning, ThreadTurns* turns)
    : m_definitions(definitions)
    , m_origins(origins)
    , m_variables(variables)
    , m_turns(turns)
    , m_thinning(thinning)
{
}

void FrameDecoder::open(const PackedFrame& frame, std::size_t image)
{
    const FrameStreams streams = FrameStreams::of(m_unpacker.unpack(frame));
    m_header = frame.header;
    m_events = NumberReader(streams.events);
    m_differences = NumberReader(streams.differences);
    m_run = m_found = m_foundWeight = 0;
    if (frame.header.kind != WirePlain)
        return enterImage(image);
    for (Slot& slot : m_slots)
        slot.address = 0;
    m_instructions.resize(knownInstructions);
    m_instruction = m_differences.atMost();
}

std::span<Reference> FrameDecoder::next()
{
    const std::span<Reference> batch =
        m_header.kind == WirePlain ? decodePlain() : (m_variables ? decodeRuns<true>() : decodeRuns<false>());
    std::uint64_t weight = 0;
    for (std::size_t op = 0; op < opsOfWire.size(); ++op)
        weight += m_header.counts[op] * weightOf(opsOfWire[op]);
    const std::uint64_t declared = referencesOf(m_header, Ops::All);
    if (m_found > declared || (!m_events.hasMore() && (m_found != declared || m_foundWeight != weight)))
        refuseDamagedRecording();
    return batch;
}

void FrameDecoder::enterImage(std::size_t image)
{
    if (image >= m_definitions.images().size())
        refuseDamagedRecording();
    if (std::exchange(m_image, image) != image) {
        collectThinnedFetches();
        m_plans.clear();
        m_patterns.clear();
        m_thinnedOrigins.clear();
    }
    m_plans.resize(m_definitions.images()[image].runs.size());
    for (Slot& slot : m_slots)
        slot.address = m_definitions.images()[image].base;
}

void FrameDecoder::plan(std::uint64_t run)
{
    const Definitions::Image& image = m_definitions.images()[m_image];
    const auto [firstStep, steps] = image.runs[run];
    RunPlan& plan = m_plans[run];
    plan = {.steps = steps,
            .first = static_cast<std::uint32_t>(m_patterns.size()),
            .firstThinned = static_cast<std::uint32_t>(m_thinnedOrigins.size())};
    std::optional<std::uint64_t> lastLine;
    for (const Definitions::Step& step : std::span(image.steps).subspan(firstStep, steps)) {
        const OriginId origin = m_origins.idOfStep(m_image, &step - image.steps.data());
        plan.weight += weightOf(step.ops);
        if (step.ops == Ops::Fetch) {
            const std::uint64_t first = step.addressOrSlot / m_thinning.line.count();
            const std::uint64_t last = (step.addressOrSlot + std::max(step.size, 1U) - 1) / m_thinning.line.count();
            if (m_thinning.dropsAll || (first == lastLine && last == first)) {
                m_thinnedOrigins.push_back(origin);
                continue;
            }
            lastLine = std::max(step.size, 1U) <= m_thinning.longest.count() ? std::optional(last) : std::nullopt;
        }
        m_patterns.emplace_back(step.addressOrSlot, step.size, step.ops, origin);
        ++plan.count;
    }
    for (std::uint32_t at = plan.first; at < plan.first + plan.count; ++at) {
        if (const Reference step = m_patterns[at]; !step.isFetch()) {
            m_patterns.push_back(step);
            ++plan.dataCount;
        }
    }
    // With no fetches to give, the window never closes.
    plan.window = m_thinning.dropsAll ? m_window.number() : 0;
}

Reference* FrameDecoder::prepareRun(std::uint64_t run, Reference* out)
{
    RunPlan& known = m_plans[run];
    if (known.steps == 0)
        plan(run);
    if (m_thinning.ways == 0 || m_thinning.dropsAll)
        return out;
    // A run that does not fit an empty window either stays outside any.
    for (int attempt = 0; attempt < 2; ++attempt) {
        if (m_window.admit(static_cast<std::uint32_t>(run), {m_patterns.data() + known.first, known.count})) {
            known.window = m_window.number();
            break;
        }
        out = closeWindow(out);
    }
    return out;
}

Reference* FrameDecoder::closeWindow(Reference* out)
{
    const std::span<FetchWindow::Run> runs = m_window.runs();
    const auto lastExecution = [this](const FetchWindow::Run& run) { return m_plans[run.number].lastRun; };
    // The cache has the lines in the order of the runs' first executions, which may still be right.
    if (!std::ranges::is_sorted(runs, {}, lastExecution)) {
        std::ranges::sort(runs, std::greater(), lastExecution);
        out = m_window.restoreOrder(m_origins.idOfNoReference(), out);
    }
    m_window.close();
    return out;
}

std::uint64_t FrameDecoder::advanceTo(std::uint64_t run)
{
    if (m_turns)
        m_turns->advanceTo(run);
    return std::min(m_variables->advanceTo(run), m_turns ? m_turns->nextStart() : UINT64_MAX);
}

template <bool NamesVariables>
std::span<Reference> FrameDecoder::decodeRuns()
{
    // Locals, since the compiler must assume that writing a reference could change any member.
    NumberReader numbers = m_events;
    NumberReader differences = m_differences;
    Reference* const batch = m_batch.data();
    Reference* out = batch;
    Slot* const slots = m_slots.data();
    const std::span plans(m_plans);
    std::uint64_t found = 0;
    std::uint64_t weight = 0;
    std::uint64_t run = m_run;
    std::uint64_t nextChange = 0;
    std::uint64_t window = m_window.number();
    const auto locate = [&](Reference reference) __attribute__((always_inline))
    {
        Slot& slot = slots[reference.address];
        reference.address = slot.address += differences.uncheckedDifference();
        if constexpr (NamesVariables) {
            const VariableId variable = m_variables->map().at(reference.address);
            if (variable != slot.variable || reference.origin != slot.step) [[unlikely]]
                slot = {slot.address, reference.origin, variable, m_origins.idWith(reference.origin, variable)};
            reference.origin = slot.origin;
        }
        return reference;
    };
    for (; numbers.hasMore() && out < batch + fullBatch; ++run) {
        if (NamesVariables && run >= nextChange) [[unlikely]] {
            if (m_turns && run >= m_turns->nextStart() && out != batch)
                break;
            nextChange = advanceTo(run);
        }
        const std::uint64_t number = numbers.unchecked();
        if (number >= plans.size()) [[unlikely]]
            refuseDamagedRecording();
        RunPlan& known = plans[number];
        if (known.window == window) {
            for (const Reference reference : std::span(m_patterns.data() + known.first + known.count, known.dataCount))
                *out++ = locate(reference);
        } else {
            if (known.steps == 0 || m_thinning.ways > 0) {
                out = prepareRun(number, out);
                window = m_window.number();
            }
            ++known.executionsWithFetches;
            for (const Reference reference : std::span(m_patterns.data() + known.first, known.count))
                *out++ = reference.isFetch() ? reference : locate(reference);
        }
        known.lastRun = static_cast<std::uint32_t>(run);
        ++known.executions;
        found += known.steps;
        weight += known.weight;
        if (differences.hasOverrun()) [[unlikely]]
            refuseDamagedRecording();
    }
    // The next frame may go to another decoder.
    if (!numbers.hasMore() && !m_thinning.dropsAll)
        out = closeWindow(out);
    m_events = numbers;
    m_differences = differences;
    m_run = run;
    m_found += found;
    m_foundWeight += weight;
    return {batch, out};
}

std::span<Reference> FrameDecoder::decodePlain()
{
    const std::uint64_t namedBits = m_origins.detail() == Detail::Kinds ? 0 : UINT64_MAX;
    NumberReader events = m_events;
    NumberReader differences = m_differences;
    std::uint64_t instruction = m_instruction;
    std::uint64_t weight = 0;
    std::size_t count = 0;
    for (; count < fullBatch && events.hasMore(); ++count) {
        const std::uint64_t event = events.unchecked();
        const Ops ops = opsOfWire[event & 3U];
        const std::uint64_t address =
            m_slots[ops == Ops::Fetch ? std::uint64_t{WireSlots} : instruction % WireSlots].address +=
            differences.uncheckedDifference();
        instruction = ops == Ops::Fetch ? address : instruction;
        const std::uint64_t named = instruction & namedBits;
        KnownInstruction& known = m_instructions[(named << 2U | (event & 3U)) % knownInstructions];
        if (known.address != named || known.ops != ops) [[unlikely]]
            known = {named, m_origins.idOfInstruction(named, ops), ops};
        if (event >> 2U > Reference::largestSize) [[unlikely]]
            throw InputError("no processor makes a reference of " + shortBytes(Bytes(event >> 2U)));
        m_batch[count] = {address, event >> 2U, ops, known.origin};
        weight += weightOf(ops);
    }
    if (differences.hasOverrun())
        refuseDamagedRecording();
    m_events = events;
    m_differences = differences;
    m_instruction = instruction;
    m_found += count;
    m_foundWeight += weight;
    return {m_batch.data(), count};
}

void FrameDecoder::collectThinnedFetches()
{
    m_thinnedFetches.resize(m_origins.size());
    for (RunPlan& run : m_thinning.dropsAll ? std::span<RunPlan>() : m_plans) {
        for (const OriginId origin : std::span(m_thinnedOrigins).subspan(run.firstThinned, run.steps - run.count))
            m_thinnedFetches[origin] += run.executions;
        for (const Reference step : std::span(m_patterns).subspan(run.first, run.count))
            m_thinnedFetches[step.origin] += step.isFetch() ? run.executions - run.executionsWithFetches : 0;
        run.executions = run.executionsWithFetches = 0;
    }
}

std::vector<std::uint64_t> FrameDecoder::takeThinnedFetches()
{
    collectThinnedFetches();
    return std::exchange(m_thinnedFetches, {});
}

} // namespace cachescope
