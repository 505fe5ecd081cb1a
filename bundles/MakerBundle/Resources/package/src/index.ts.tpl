export { __BUNDLE__ } from './__BUNDLE__.ts';
