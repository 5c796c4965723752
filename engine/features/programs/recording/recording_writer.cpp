#include "engine/features/programs/recording/recording_writer.h"

#include <utility>

namespace cachescope {

RecordingWriter::RecordingWriter(Calls calls)
    : m_calls(calls)
{
    m_packer.append(WireImage, {}, m_file);
}

std::uint64_t RecordingWriter::addText(std::string_view text)
{
    appendNumbers({WireText, text.size()}, m_definitions);
    m_definitions += text;
    return ++m_texts;
}

void RecordingWriter::addSource(std::string_view path, std::string_view text)
{
    appendNumbers({WireSource, addText(path), text.size()}, m_definitions);
    m_definitions += text;
}

RecordingWriter::PlaceNumber RecordingWriter::addPlace(std::string_view file, std::uint32_t line,
                                                       std::string_view function)
{
    appendNumbers({WirePlace, addText(file), line, addText(function), 0, 0}, m_definitions);
    return static_cast<PlaceNumber>(++m_places);
}

RecordingWriter::VariableNumber RecordingWriter::addVariable(WireVariableKind kind, std::string_view name,
                                                             PlaceNumber place)
{
    appendNumbers({WireVariable, kind, addText(name), static_cast<std::uint64_t>(place)}, m_definitions);
    return static_cast<VariableNumber>(++m_variables);
}

void RecordingWriter::addLayout(VariableNumber variable, const Layout& layout)
{
    appendNumbers({static_cast<std::uint64_t>(variable)}, m_layouts.emplace_back());
    layout.appendTo(m_layouts.back());
}

RecordingWriter::RunNumber RecordingWriter::addRun(std::vector<Step> steps)
{
    const std::size_t firstSlot = m_slots;
    for (const Step& step : steps) {
        appendNumbers({WireStep, step.op, step.size, static_cast<std::uint64_t>(step.place)}, m_definitions);
        if (step.op == WireFetch)
            appendNumbers({step.address}, m_definitions);
        else
            ++m_slots;
        ++m_steps;
        if (step.op != WireFetch && m_calls == Calls::Known)
            appendNumbers(
                {m_steps - std::exchange(m_describedSteps, m_steps), step.role, static_cast<std::uint64_t>(step.place)},
                m_stepFacts);
    }
    appendNumbers({WireRun, m_steps - steps.size(), steps.size()}, m_definitions);
    m_runs.push_back({std::move(steps), firstSlot});
    return static_cast<RunNumber>(m_runs.size() - 1);
}

void RecordingWriter::assign(std::uint64_t start, std::uint64_t size, VariableNumber variable)
{
    appendNumbers({std::exchange(m_runsSinceChange, 0), start, size, static_cast<std::uint64_t>(variable)}, m_changes);
}

void RecordingWriter::startTurn(std::uint32_t thread)
{
    appendNumbers({std::exchange(m_runsSinceTurn, 0), thread}, m_turns);
}

void RecordingWriter::execute(RunNumber number, std::span<const std::uint64_t> addresses)
{
    const Run& run = m_runs.at(static_cast<std::size_t>(number));
    appendNumbers({static_cast<std::uint64_t>(number)}, m_events);
    for (const Step& step : run.steps)
        ++m_header.counts[step.op];
    std::size_t slot = run.firstSlot;
    for (const std::uint64_t address : addresses)
        appendNumbers({wireFold(address - std::exchange(m_lastAddresses[slot++ % WireSlots], address))}, m_differences);
    ++m_runsSinceChange;
    ++m_runsSinceTurn;
}

std::string RecordingWriter::takePart()
{
    const auto flush = [this](WireFrameKind kind, std::string& payload) {
        if (!payload.empty())
            m_packer.append(kind, std::exchange(payload, {}), m_file);
    };
    flush(WireDefinitions, m_definitions);
    flush(WireStepFacts, m_stepFacts);
    for (std::string& layout : std::exchange(m_layouts, {}))
        flush(WireLayout, layout);
    flush(WireChanges, m_changes);
    flush(WireTurns, m_turns);
    m_packer.append(std::exchange(m_header, {WireRuns, 0, {}}), FrameStreams{m_events, m_differences}.payload(),
                    m_file);
    m_events.clear();
    m_differences.clear();
    m_runsSinceChange = 0;
    m_runsSinceTurn = 0;
    std::fill(m_lastAddresses.begin(), m_lastAddresses.end(), 0);
    return std::exchange(m_file, {});
}

std::string RecordingWriter::takeLastPart()
{
    std::string part = takePart();
    m_packer.append(WireEnd, {}, part);
    return part;
}

} // namespace cachescope
