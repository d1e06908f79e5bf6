/** Names in a folder of reports. Each shows that the folder is not a submission. */
export const STATE_FOLDER = '.xv6lab-grading';
export const JOB_FILE = 'xv6lab-job.json';
export const MARKS_FILE = 'xv6lab-marks.json';
