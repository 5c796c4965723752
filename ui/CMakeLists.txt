file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp *.h)
add_library(cachescope_ui STATIC ${sources} ${PROJECT_SOURCE_DIR}/resources/resources.qrc)
set_target_properties(cachescope_ui PROPERTIES AUTOMOC ON AUTORCC ON)
set_source_files_properties(main_window.cpp PROPERTIES COMPILE_DEFINITIONS CACHESCOPE_VERSION="${PROJECT_VERSION}"
    SKIP_PRECOMPILE_HEADERS ON)
target_link_libraries(cachescope_ui PUBLIC cachescope_engine Qt6::Widgets PRIVATE Qt6::Charts Qt6::Svg)
# The window's code is not hot, and this builds much faster.
target_compile_options(cachescope_ui PRIVATE $<$<CONFIG:Release>:-O1>)
target_precompile_headers(cachescope_ui PRIVATE
    <QApplication> <QBoxLayout> <QLabel> <QLineEdit> <QPainter> <QPushButton> <QTableView> <QThreadPool> <QTimer>
    <condition_variable> <span> <thread>)
