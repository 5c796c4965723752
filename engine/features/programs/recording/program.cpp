#include "engine/features/programs/recording/program.h"

#include "engine/core/resources.h"
#include "engine/core/text.h"
#include "engine/features/programs/recording/frame_storage.h"
#include "engine/reading/input/file_stream.h"

#include <fmt/format.h>

namespace cachescope {
namespace {

constexpr std::size_t keptOutput = 32U << 10U;

} // namespace

std::string ProgramRun::output() const
{
    std::unique_lock lock(m_mutex);
    const std::string bytes = m_output;
    std::string text = m_bytesPrinted > bytes.size() ? "…" : "";
    lock.unlock();
    for (std::size_t at = 0; at < bytes.size();) {
        const std::size_t end = std::min(bytes.find_first_of("\n\t", at), bytes.size());
        text += printable(bytes.substr(at, end - at)) + bytes.substr(end, 1);
        at = end + 1;
    }
    return text;
}

std::string ProgramRun::ending() const
{
    const std::lock_guard lock(m_mutex);
    return m_ending;
}

std::string_view ProgramRun::suffix() const
{
    return recordingSuffix;
}

void ProgramRun::addOutput(std::string_view bytes)
{
    const std::lock_guard lock(m_mutex);
    m_output += bytes;
    m_output.erase(0, m_output.size() - std::min(m_output.size(), keptOutput));
    m_bytesPrinted += bytes.size();
}

void ProgramRun::addToRecording(std::string_view bytes)
{
    if (!m_recording.writeAll(bytes))
        refuseToKeepRecording();
}

void ProgramRun::end(const std::string& ending)
{
    const std::lock_guard lock(m_mutex);
    m_ending = m_ending.empty() ? ending : m_ending;
}

std::unique_ptr<SourceStream> ProgramRun::openRecording() const
{
    return FileStream::open(fmt::format("/proc/self/fd/{}", m_recording.number()), FileStream::AtEnd::Finish);
}

std::unique_ptr<SourceStream> ProgramRun::reopen()
{
    const std::lock_guard lock(m_mutex);
    if (m_recording.isOpen())
        return openRecording();
    m_recording = resources::openNamelessFile();
    if (!m_recording.isOpen())
        refuseToKeepRecording();
    return nullptr;
}

void ProgramRun::save(const std::string& path) const
{
    std::unique_lock lock(m_mutex);
    const std::unique_ptr<SourceStream> recording = openRecording();
    lock.unlock();
    saveStream(*recording, path);
    m_isSaved = true;
}

TraceSource programSource(const Program& program)
{
    const auto run = std::make_shared<ProgramRun>();
    const auto open = [program, run] {
        std::unique_ptr<SourceStream> stream = run->reopen();
        if (!stream)
            stream = recordProgram(program, run);
        return stream;
    };
    return {printable(joined(program.command, " ")), "", true, open, run};
}

} // namespace cachescope
