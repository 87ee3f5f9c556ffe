/** Arrays and tables as files: NumPy, MATLAB and CSV. */
package capa.files;
