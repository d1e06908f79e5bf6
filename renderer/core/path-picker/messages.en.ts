export const english = {
  location: 'Location',
  up: 'Up one folder',
  home: 'Home folder',
  entries: 'Contents of the folder',
  nothingHere: {
    folder: 'No folders in here',
    zip: 'No zips or folders in here',
    recording: 'No recordings or folders in here',
    newRecording: 'No recordings or folders in here',
    course: 'No course files or folders in here',
    report: 'No documents or folders in here',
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
