#include "engine/features/stores/capture/capture_run.h"

#include "engine/core/resources.h"
#include "engine/features/stores/capture/capture.h"
#include "engine/reading/input/file_stream.h"

namespace cachescope {
namespace {

/// Destroying it ends the capture.
class CaptureStream : public SourceStream
{
public:
    CaptureStream(const CaptureRequest& request, Descriptor file, CaptureRun& run)
        : m_capture(request)
        , m_run(run)
        , m_pending(m_capture.start(std::move(file)))
    {
    }

    ~CaptureStream() override
    {
        try {
            m_capture.stop();
            m_run.end(m_capture.ending());
        } catch (const std::exception& error) {
            m_run.end(std::string("failed: ") + error.what());
        }
    }

    std::optional<std::size_t> read(std::span<char> into) override
    {
        if (m_delivered == m_pending.size()) {
            if (!m_capture.ending().empty())
                return std::nullopt;
            m_pending = m_capture.advance();
            m_delivered = 0;
        }
        const std::size_t count = m_pending.copy(into.data(), into.size(), m_delivered);
        m_delivered += count;
        return count;
    }

private:
    Capture m_capture;
    CaptureRun& m_run;
    std::string m_pending;
    std::size_t m_delivered = 0;
};

} // namespace

CaptureRun::CaptureRun(CaptureRequest request)
    : m_request(std::move(request))
    , m_file(resources::openNamelessFile())
{
}

std::string CaptureRun::ending() const
{
    const std::lock_guard lock(m_mutex);
    return m_ending;
}

std::string_view CaptureRun::suffix() const
{
    return captureSuffix;
}

void CaptureRun::end(const std::string& ending)
{
    const std::lock_guard lock(m_mutex);
    m_ending = ending;
}

std::unique_ptr<SourceStream> CaptureRun::openFile() const
{
    return FileStream::open("/proc/self/fd/" + std::to_string(m_file.number()), FileStream::AtEnd::Finish);
}

std::unique_ptr<SourceStream> CaptureRun::open()
{
    std::unique_lock lock(m_mutex);
    const std::optional<CaptureRequest> request = std::exchange(m_request, {});
    lock.unlock();
    if (!request)
        return openFile();
    try {
        return std::make_unique<CaptureStream>(*request, m_file.duplicate(), *this);
    } catch (const std::exception&) {
        end("could not start");
        throw;
    }
}

void CaptureRun::save(const std::string& path) const
{
    saveStream(*openFile(), path);
    m_isSaved = true;
}

TraceSource captureSource(const CaptureRequest& request)
{
    const auto run = std::make_shared<CaptureRun>(request);
    return {request.address.name(), "", true, [run] { return run->open(); }, run};
}

} // namespace cachescope
