export const english = {
  location: 'Location',
  up: 'Up one folder',
  home: 'Home folder',
  entries: 'Contents of the folder',
  nothingHere: {
    folder: 'No folders here',
    zip: 'No zips or folders here',
    recording: 'No recordings or folders here',
    newRecording: 'No recordings or folders here',
    course: 'No course files or folders here',
    report: 'No documents or folders here',
  },
  choose: {
    folder: 'Choose this folder',
    zip: 'Choose this zip',
    recording: 'Open',
    newRecording: 'Save',
    course: 'Choose this course',
    report: 'Choose this report',
  },
  recordingName: (number: number) => `run-${number}`,
  replace: {
    title: (name: string) => `Replace ${name}?`,
    message: 'The recording that is there now will be lost.',
    action: 'Replace',
  },
};
