#pragma once

#include "engine/session/live_drafts.h"
#include "engine/session/loader.h"
#include "engine/session/questions/inquiry.h"

namespace cachescope {

/// Keeps one trace's results in step with a view. An analyst belongs to one thread.
class Analyst
{
public:
    /// `news` is called by workers when update() has something to add.
    Analyst(Results results, RunMode mode, std::function<void()> news);

    void receive(Delivery delivery);
    /// Takes in finished work, and plans again only if the view has changed or the plan was waiting for that work.
    const Results& update(const View& view);
    /// What made the loading, or the gathering of results, fail. A topic that fails is named in the results instead.
    const std::exception_ptr& error() const { return m_error; }

private:
    void advance(const View& view, bool isNewView);

    Results m_results;
    RunMode m_mode;
    std::function<void()> m_news;
    /// The drafts work while the trace is read, and the inquiry afterwards.
    std::unique_ptr<LiveDrafts> m_liveDrafts;
    std::unique_ptr<Inquiry> m_inquiry;
    std::optional<View> m_plannedView;
    std::exception_ptr m_error;
};

} // namespace cachescope
