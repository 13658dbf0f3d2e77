# Uses aam as an outside project would, in a scratch folder. STEP is install, deb or fetch.
# Nothing of aam is compiled again, unless the environment has AAM_BUILD_FETCHED.
execute_process(COMMAND mktemp -d --tmpdir "aam package.XXXXXX" OUTPUT_VARIABLE scratch
                OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)

function(run)
  execute_process(COMMAND ${ARGN} WORKING_DIRECTORY ${scratch} RESULT_VARIABLE status)
  if(NOT status EQUAL 0)
    message(FATAL_ERROR "In ${scratch}, this ended with ${status}: ${ARGN}")
  endif()
endfunction()

function(check_corpus prefix)
  run(${prefix}/bin/aam check --property run-prints-expected-output --property worklist-covers-run
      ${prefix}/share/aam/corpus)
endfunction()

if(STEP STREQUAL install)
  # It must still work once it has been moved.
  run(${CMAKE_COMMAND} --install ${BUILD} --prefix first)
  file(RENAME ${scratch}/first ${scratch}/prefix)
  check_corpus(${scratch}/prefix)
  file(GLOB_RECURSE package_files ${scratch}/prefix/*.cmake)
  foreach(file IN LISTS package_files)
    file(READ ${file} text)
    string(FIND "${text}" "${SOURCE}/" mention)
    if(NOT mention EQUAL -1)
      message(FATAL_ERROR "${file} leads back to the checkout")
    endif()
  endforeach()
  # The second is the example as it was released, which has to build unchanged.
  foreach(example IN ITEMS examples/own-machine corpus/stored/own-machine)
    run(${CMAKE_COMMAND} -S prefix/share/aam/${example} -B ${example} -G Ninja
        -DCMAKE_PREFIX_PATH=${scratch}/prefix -DCMAKE_CXX_COMPILER=${COMPILER}
        -DCMAKE_CXX_FLAGS=${FLAGS})
    run(${CMAKE_COMMAND} --build ${example})
    run(${example}/own_machine_test)
  endforeach()
elseif(STEP STREQUAL deb)
  run(${CMAKE_CPACK_COMMAND} --config ${BUILD}/CPackConfig.cmake -B ${scratch})
  file(GLOB package ${scratch}/aam_*.deb)
  run(dpkg-deb --extract ${package} root)
  check_corpus(${scratch}/root/usr)
elseif(STEP STREQUAL fetch)
  # From a repository of the files as they are now, committed or not.
  foreach(part IN ITEMS CMakeLists.txt cmake corpus reference optimized oracle properties tools)
    file(COPY ${SOURCE}/${part} DESTINATION ${scratch}/repository)
  endforeach()
  set(git ${CMAKE_COMMAND} -E env --unset=GIT_DIR --unset=GIT_INDEX_FILE git -C repository)
  run(${git} init --quiet --initial-branch=main)
  run(${git} add .)
  run(${git} -c user.name=test -c user.email= -c commit.gpgsign=false commit --quiet -m test)
  run(${CMAKE_COMMAND} -S ${SOURCE}/examples/own-machine -B example -G Ninja
      -DAAM_GIT_URL=file://${scratch}/repository -DCMAKE_CXX_COMPILER=${COMPILER})
  if(DEFINED ENV{AAM_BUILD_FETCHED})
    run(${CMAKE_COMMAND} --build example --target own_machine_test)
    run(example/own_machine_test)
  else()
    run(${CMAKE_COMMAND} --build example
        --target CMakeFiles/own_machine_test.dir/own_machine_test.cpp.o)
  endif()
else()
  message(FATAL_ERROR "no step is named ${STEP}")
endif()
file(REMOVE_RECURSE ${scratch})
